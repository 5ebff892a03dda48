#pragma once

#include <atomic>
#include <chrono>
#include <string>
#include <thread>

namespace squall {

// A TCP proxy on loopback that stands in for a long, thin or unreliable link. Failures throw.
class Relay {
 public:
  struct Quality {
    std::chrono::milliseconds round_trip{0};
    double bits_per_second = 1e12;  // Each way.
  };

  // `server` is 127.0.0.1:PORT.
  Relay(const std::string& server, Quality quality);
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay();

  const std::string& address() const { return address_; }
  // Closes its connections, and loses what is on the way. New ones are taken as before.
  void Cut() { cut_ = true; }
  uint64_t bytes_to_clients() const { return bytes_to_clients_; }

 private:
  void Run(uint16_t server_port);

  const Quality quality_;
  int listener_ = -1;
  std::string address_;
  std::atomic<bool> cut_ = false;
  std::atomic<bool> stopping_ = false;
  std::atomic<uint64_t> bytes_to_clients_ = 0;
  std::thread thread_;
};

}  // namespace squall
