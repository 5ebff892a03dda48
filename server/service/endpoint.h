#pragma once

#include <memory>
#include <optional>
#include <string>

#include "common/access/certificate.h"
#include "common/base/status.h"

namespace squall {

class Gate;
class Stages;

// The gRPC server. It takes its port first, so that a port in use is found before any file is made.
class Endpoint {
 public:
  struct Options {
    std::string address;               // HOST:PORT, where port 0 picks one.
    std::optional<Identity> identity;  // For TLS.
    bool insecure = false;             // It may listen beyond loopback without that.
  };

  // Until Serve, calls fail as unavailable. The gate must outlive the endpoint.
  static absl::StatusOr<std::unique_ptr<Endpoint>> Listen(const Options& options, Gate& gate);

  Endpoint(const Endpoint&) = delete;
  Endpoint& operator=(const Endpoint&) = delete;
  // Close the stages first, so that their calls end. Those that have not within a second are cut.
  ~Endpoint();

  // The stages must outlive the endpoint.
  void Serve(Stages& stages);

  // With the port that was picked.
  const std::string& address() const { return address_; }

 private:
  struct Service;
  Endpoint();

  std::unique_ptr<Service> service_;
  std::string address_;
};

}  // namespace squall
