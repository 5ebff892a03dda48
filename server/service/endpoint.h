#pragma once

#include <memory>
#include <string>

#include "common/base/status.h"

namespace squall {

class Stages;

// The gRPC server. It takes its port first, so that a port in use is found before any file is made.
class Endpoint {
 public:
  // `address` is HOST:PORT, where port 0 picks one. Until Serve, calls fail as unavailable.
  static absl::StatusOr<std::unique_ptr<Endpoint>> Listen(const std::string& address,
                                                          bool beyond_loopback);

  Endpoint(const Endpoint&) = delete;
  Endpoint& operator=(const Endpoint&) = delete;
  // Close the stages first, so that their calls end. Those that have not within a second are cut.
  ~Endpoint();

  // The stages must outlive the endpoint.
  void Serve(Stages& stages);

  // With the port that was picked.
  const std::string& address() const { return address_; }

 private:
  class Service;
  Endpoint();

  std::unique_ptr<Service> service_;
  std::string address_;
};

}  // namespace squall
