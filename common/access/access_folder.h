// The folder that says who may use a server: cert.pem, key.pem, and in tokens/ a file for each
// name. That holds a role and the token's SHA-256, so changes by two people at once cannot collide.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "common/access/certificate.h"
#include "squall/v1/service.pb.h"

namespace squall {

struct Grant {
  std::string name;
  v1::Role role = v1::VIEW;
  std::string token_hash;
};

// "view", "edit" or "admin".
std::string RoleWord(v1::Role role);
absl::StatusOr<v1::Role> ParseRole(std::string_view word);

class AccessFolder {
 public:
  explicit AccessFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

  // Makes a certificate for this host, loopback and `names`. Tokens that are there stay.
  absl::Status Init(std::vector<std::string> names, bool overwrite) const;
  absl::StatusOr<Identity> ReadIdentity() const;
  std::filesystem::path certificate_file() const { return folder_ / "cert.pem"; }

  // Returns the token, which is kept nowhere.
  absl::StatusOr<std::string> Add(const std::string& name, v1::Role role) const;
  absl::Status Revoke(const std::string& name) const;
  // Nothing if the name has no token, or its file cannot be read.
  std::optional<Grant> Find(const std::string& name) const;
  // In order of name.
  absl::StatusOr<std::vector<Grant>> List() const;

 private:
  std::filesystem::path folder_;
};

}  // namespace squall
