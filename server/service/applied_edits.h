#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>

namespace squall {

// The highest edit number that each client has had applied, so that a retry applies once. It
// forgets the clients that it has heard from least lately.
class AppliedEdits {
 public:
  bool Has(const std::string& client, uint64_t sequence) const {
    const auto found = clients_.find(client);
    return sequence != 0 && found != clients_.end() && sequence <= found->second.sequence;
  }

  void Add(const std::string& client, uint64_t sequence) {
    constexpr size_t kMostClients = 4096;
    if (client.empty() || sequence == 0) return;
    clients_[client] = {sequence, ++added_};
    if (clients_.size() <= kMostClients) return;
    clients_.erase(std::min_element(
        clients_.begin(), clients_.end(),
        [](const auto& a, const auto& b) { return a.second.added < b.second.added; }));
  }

 private:
  struct Latest {
    uint64_t sequence;
    uint64_t added;
  };

  std::map<std::string, Latest> clients_;
  uint64_t added_ = 0;
};

}  // namespace squall
