#include "common/access/access_folder.h"

#include <algorithm>
#include <sstream>

#include "common/base/files.h"
#include "common/base/os.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace squall {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLargestAccessFile = 1 << 20;
constexpr std::string_view kTokenExtension = ".token";

absl::Status CheckName(const std::string& name) {
  const auto is_unsafe = [](unsigned char c) {
    return c < ' ' || std::string_view("/\\:*?\"<>|").find(c) != std::string_view::npos;
  };
  if (name.empty() || name.size() > 64 || name[0] == '.' || !IsUtf8(name) ||
      std::ranges::any_of(name, is_unsafe)) {
    return BadInput("a name has 1 to 64 bytes, and must be one that a file could have");
  }
  return absl::OkStatus();
}

fs::path TokenFile(const fs::path& folder, const std::string& name) {
  return folder / "tokens" / (name + std::string(kTokenExtension));
}

}  // namespace

std::string RoleWord(v1::Role role) { return ToLower(v1::Role_Name(role)); }

absl::StatusOr<v1::Role> ParseRole(std::string_view word) {
  for (const v1::Role role : {v1::VIEW, v1::EDIT, v1::ADMIN}) {
    if (ToLower(word) == RoleWord(role)) return role;
  }
  return BadInput("the role is \"{}\"; it must be view, edit or admin", word);
}

absl::Status AccessFolder::Init(std::vector<std::string> names, bool overwrite) const {
  std::error_code error;
  if (!overwrite && fs::exists(certificate_file(), error)) {
    return BadInput("{} exists; --force replaces it, and so ends every invitation",
                    certificate_file().string());
  }
  names.insert(names.end(), {HostName(), "localhost", "127.0.0.1", "::1"});
  ASSIGN_OR_RETURN(const Identity identity, MakeIdentity(names));
  fs::create_directories(folder_ / "tokens", error);
  if (error) return Unavailable("cannot make {}: {}", folder_.string(), error.message());
  RETURN_IF_ERROR(WriteFileAtomically(folder_ / "key.pem", identity.key, Readers::kOwnerOnly));
  return WriteFileAtomically(certificate_file(), identity.certificate);
}

absl::StatusOr<Identity> AccessFolder::ReadIdentity() const {
  RETURN_IF_ERROR(List().status());
  Identity identity;
  ASSIGN_OR_RETURN(identity.certificate, ReadFile(certificate_file(), kLargestAccessFile));
  RETURN_IF_ERROR(WithContext(certificate_file().string(), PinOf(identity.certificate).status()));
  ASSIGN_OR_RETURN(identity.key, ReadFile(folder_ / "key.pem", kLargestAccessFile));
  return identity;
}

absl::StatusOr<std::string> AccessFolder::Add(const std::string& name, v1::Role role) const {
  RETURN_IF_ERROR(CheckName(name));
  RETURN_IF_ERROR(List().status());
  if (Find(name)) return BadInput("{} has a token already; revoke it first", name);
  ASSIGN_OR_RETURN(std::string token, RandomSecret());
  RETURN_IF_ERROR(WriteFileAtomically(TokenFile(folder_, name),
                                      fmt::format("{} {}\n", RoleWord(role), Sha256(token))));
  return token;
}

absl::Status AccessFolder::Revoke(const std::string& name) const {
  RETURN_IF_ERROR(CheckName(name));
  std::error_code error;
  if (fs::remove(TokenFile(folder_, name), error)) return absl::OkStatus();
  if (error) return Unavailable("cannot revoke the token of {}: {}", name, error.message());
  return BadInput("{} has no token in {}", name, folder_.string());
}

std::optional<Grant> AccessFolder::Find(const std::string& name) const {
  std::istringstream words(ReadFile(TokenFile(folder_, name), kLargestAccessFile).value_or(""));
  Grant grant{.name = name};
  std::string word;
  words >> word >> grant.token_hash;
  const absl::StatusOr<v1::Role> role = ParseRole(word);
  if (!role.ok() || grant.token_hash.empty()) return std::nullopt;
  grant.role = *role;
  return grant;
}

absl::StatusOr<std::vector<Grant>> AccessFolder::List() const {
  std::error_code error;
  std::vector<Grant> grants;
  for (fs::directory_iterator entry(folder_ / "tokens", error); entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().stem().string();
    if (entry->path().extension() != kTokenExtension || !CheckName(name).ok()) continue;
    if (std::optional<Grant> grant = Find(name)) grants.push_back(*std::move(grant));
  }
  if (error) {
    return BadInput("{0} is not an access folder; `squall access init {0}` makes one",
                    folder_.string());
  }
  std::ranges::sort(grants, {}, &Grant::name);
  return grants;
}

}  // namespace squall
