#include "tests/e2e/relay.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <deque>
#include <list>
#include <stdexcept>
#include <utility>
#include <vector>

namespace squall {
namespace {

using RelayClock = std::chrono::steady_clock;

sockaddr_in LoopbackAt(uint16_t port) {
  return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

// One direction of a connection. Its queue has no limit, like the worst of routers.
struct Lane {
  // Each returns whether the socket is still open.
  bool Take(const Relay::Quality& quality) {
    std::array<char, 4096> block{};
    ssize_t count = 0;
    while ((count = recv(from, block.data(), block.size(), MSG_DONTWAIT)) > 0) {
      const std::chrono::duration<double> sending(8.0 * static_cast<double>(count) /
                                                  quality.bits_per_second);
      free_at = std::max(free_at, RelayClock::now()) +
                std::chrono::duration_cast<RelayClock::duration>(sending);
      parcels.emplace_back(free_at + quality.round_trip / 2, std::string(block.data(), count));
    }
    return count < 0 && errno == EAGAIN;
  }

  bool Give() {
    while (!parcels.empty() && parcels.front().first <= RelayClock::now()) {
      std::string& bytes = parcels.front().second;
      const ssize_t count = send(to, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (count < 0) return errno == EAGAIN;
      given += count;
      if (bytes.erase(0, count).empty()) parcels.pop_front();
    }
    return true;
  }

  int from = -1;
  int to = -1;
  RelayClock::time_point free_at;
  std::deque<std::pair<RelayClock::time_point, std::string>> parcels;
  uint64_t given = 0;
};

struct Crossing {
  Crossing(int client, int server) : up{client, server}, down{server, client} {
    const int on = 1;
    for (const int end : {client, server})
      setsockopt(end, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
  }
  Crossing(const Crossing&) = delete;
  Crossing& operator=(const Crossing&) = delete;
  ~Crossing() {
    close(up.from);
    close(down.from);
  }

  Lane up;
  Lane down;
};

}  // namespace

Relay::Relay(const std::string& server, Quality quality)
    : quality_(quality), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in own = LoopbackAt(0);
  socklen_t size = sizeof(own);
  auto* const name = reinterpret_cast<sockaddr*>(&own);
  if (bind(listener_, name, size) != 0 || listen(listener_, 64) != 0 ||
      getsockname(listener_, name, &size) != 0) {
    throw std::runtime_error("the relay cannot listen");
  }
  address_ = "127.0.0.1:" + std::to_string(ntohs(own.sin_port));
  thread_ = std::thread(&Relay::Run, this, std::stoi(server.substr(server.rfind(':') + 1)));
}

Relay::~Relay() {
  stopping_ = true;
  thread_.join();
  close(listener_);
}

void Relay::Run(uint16_t server_port) {
  std::list<Crossing> crossings;
  while (!stopping_) {
    std::vector<pollfd> waiting = {{listener_, POLLIN, 0}};
    for (const Crossing& crossing : crossings) {
      waiting.insert(waiting.end(),
                     {{crossing.up.from, POLLIN, 0}, {crossing.down.from, POLLIN, 0}});
    }
    poll(waiting.data(), waiting.size(), 1);
    if (cut_.exchange(false)) crossings.clear();
    if (waiting[0].revents != 0) {
      const Crossing& crossing =
          crossings.emplace_back(accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC),
                                 socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
      const sockaddr_in far = LoopbackAt(server_port);
      if (connect(crossing.up.to, reinterpret_cast<const sockaddr*>(&far), sizeof(far)) != 0)
        crossings.pop_back();
    }
    for (auto it = crossings.begin(); it != crossings.end();) {
      const bool open =
          it->up.Take(quality_) && it->up.Give() && it->down.Take(quality_) && it->down.Give();
      bytes_to_clients_ += std::exchange(it->down.given, 0);
      it = open ? std::next(it) : crossings.erase(it);
    }
  }
}

}  // namespace squall
