// Certificates, digests and random text: all that Squall asks of OpenSSL.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace squall {

// Both in PEM.
struct Identity {
  std::string certificate;
  std::string key;
};

// Self-signed, for ten years. A name is a host's or an IP address.
absl::StatusOr<Identity> MakeIdentity(std::span<const std::string> names);

// Of the first certificate in `pem`. The pin is its SHA-256, in hexadecimal.
absl::StatusOr<std::string> PinOf(std::string_view pem);
// The first host name that it is for; empty if it has none.
std::string FirstNameOf(std::string_view pem);

// What the server at HOST:PORT presents, in PEM, with nothing checked.
absl::StatusOr<std::string> FetchCertificate(const std::string& address);

// In hexadecimal.
std::string Sha256(std::string_view bytes);
absl::StatusOr<std::string> RandomSecret();

}  // namespace squall
