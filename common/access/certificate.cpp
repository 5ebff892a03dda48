#include "common/access/certificate.h"

#include <openssl/pem.h>
#include <openssl/rand.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "absl/strings/ascii.h"
#include "common/base/status.h"

namespace squall {
namespace {

template <auto Free>
struct Freer {
  template <typename T>
  void operator()(T* object) const {
    Free(object);
  }
};
template <typename T, auto Free>
using Owned = std::unique_ptr<T, Freer<Free>>;
using OwnedBio = Owned<BIO, BIO_free_all>;
using OwnedCertificate = Owned<X509, X509_free>;

std::string Hexadecimal(std::span<const unsigned char> bytes) {
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

template <typename Write>
std::string AsPem(Write write) {
  const OwnedBio memory(BIO_new(BIO_s_mem()));
  char* bytes = nullptr;
  const long size = write(memory.get()) == 1 ? BIO_get_mem_data(memory.get(), &bytes) : 0;
  return size > 0 ? std::string(bytes, size) : "";
}

OwnedCertificate ReadCertificate(std::string_view pem) {
  const OwnedBio memory(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
  return OwnedCertificate(PEM_read_bio_X509(memory.get(), nullptr, nullptr, nullptr));
}

absl::StatusOr<std::string> AlternativeNames(std::span<const std::string> names) {
  std::vector<std::string> entries;
  for (const std::string& name : names) {
    const bool is_address =
        Owned<ASN1_OCTET_STRING, ASN1_OCTET_STRING_free>(a2i_IPADDRESS(name.c_str())) != nullptr;
    const auto is_plain = [](char c) {
      return absl::ascii_isalnum(c) || c == '.' || c == '-' || c == '_';
    };
    if (!is_address && (name.empty() || !std::ranges::all_of(name, is_plain))) {
      return BadInput("\"{}\" is neither a host's name nor an IP address", name);
    }
    entries.push_back((is_address ? "IP:" : "DNS:") + name);
  }
  return fmt::format("{}", fmt::join(entries, ","));
}

bool AddExtension(X509* certificate, int kind, const std::string& value) {
  const Owned<X509_EXTENSION, X509_EXTENSION_free> extension(
      X509V3_EXT_conf_nid(nullptr, nullptr, kind, value.c_str()));
  return extension != nullptr && X509_add_ext(certificate, extension.get(), -1) == 1;
}

}  // namespace

absl::StatusOr<Identity> MakeIdentity(std::span<const std::string> names) {
  constexpr long kDay = 24L * 60 * 60;
  ASSIGN_OR_RETURN(const std::string alternatives, AlternativeNames(names));
  ASSIGN_OR_RETURN(const std::string unique, RandomSecret());
  const Owned<EVP_PKEY, EVP_PKEY_free> key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
  const OwnedCertificate made(X509_new());
  X509* const certificate = made.get();
  X509_set_version(certificate, X509_VERSION_3);
  ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1);
  // A day early, for a client whose clock is behind.
  X509_gmtime_adj(X509_getm_notBefore(certificate), -kDay);
  X509_gmtime_adj(X509_getm_notAfter(certificate), 3650 * kDay);
  const std::string subject = "Squall " + unique.substr(0, 16);
  X509_NAME_add_entry_by_txt(X509_get_subject_name(certificate), "CN", MBSTRING_ASC,
                             reinterpret_cast<const unsigned char*>(subject.c_str()), -1, -1, 0);
  const bool done = key != nullptr && X509_set_pubkey(certificate, key.get()) == 1 &&
                    X509_set_issuer_name(certificate, X509_get_subject_name(certificate)) == 1 &&
                    AddExtension(certificate, NID_subject_alt_name, alternatives) &&
                    AddExtension(certificate, NID_ext_key_usage, "serverAuth") &&
                    X509_sign(certificate, key.get(), EVP_sha256()) > 0;
  if (!done) return Unavailable("OpenSSL cannot make a certificate");
  return Identity{
      AsPem([&](BIO* out) { return PEM_write_bio_X509(out, certificate); }), AsPem([&](BIO* out) {
        return PEM_write_bio_PrivateKey(out, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
      })};
}

absl::StatusOr<std::string> PinOf(std::string_view pem) {
  const OwnedCertificate certificate = ReadCertificate(pem);
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  if (certificate == nullptr ||
      X509_digest(certificate.get(), EVP_sha256(), digest.data(), nullptr) != 1) {
    return BadInput("it is not a certificate in PEM form");
  }
  return Hexadecimal(digest);
}

std::string FirstNameOf(std::string_view pem) {
  const OwnedCertificate certificate = ReadCertificate(pem);
  if (certificate == nullptr) return "";
  const Owned<GENERAL_NAMES, GENERAL_NAMES_free> names(static_cast<GENERAL_NAMES*>(
      X509_get_ext_d2i(certificate.get(), NID_subject_alt_name, nullptr, nullptr)));
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    const GENERAL_NAME& name = *sk_GENERAL_NAME_value(names.get(), i);
    if (name.type != GEN_DNS) continue;
    return {reinterpret_cast<const char*>(ASN1_STRING_get0_data(name.d.dNSName)),
            static_cast<size_t>(ASN1_STRING_length(name.d.dNSName))};
  }
  return "";
}

absl::StatusOr<std::string> FetchCertificate(const std::string& address) {
  constexpr int kTimeoutSeconds = 10;
  constexpr std::array<unsigned char, 3> kHttp2 = {2, 'h', '2'};
  const Owned<SSL_CTX, SSL_CTX_free> context(SSL_CTX_new(TLS_client_method()));
  SSL_CTX_set_alpn_protos(context.get(), kHttp2.data(), kHttp2.size());
  const OwnedBio link(BIO_new_ssl_connect(context.get()));
  BIO_set_conn_hostname(link.get(), address.c_str());
  BIO_set_nbio(link.get(), 1);
  // BIO_do_connect_retry would knock at a closed port until its time was up.
  const time_t deadline = time(nullptr) + kTimeoutSeconds;
  while (BIO_do_handshake(link.get()) <= 0) {
    if (!BIO_should_retry(link.get()) || BIO_wait(link.get(), deadline, 10) <= 0) {
      return Unavailable("no server answers over TLS at {}", address);
    }
  }
  SSL* session = nullptr;
  BIO_get_ssl(link.get(), &session);
  X509* const presented = SSL_get0_peer_certificate(session);
  if (presented == nullptr) return Unavailable("the server at {} has no certificate", address);
  return AsPem([&](BIO* out) { return PEM_write_bio_X509(out, presented); });
}

std::string Sha256(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr);
  return Hexadecimal(digest);
}

absl::StatusOr<std::string> RandomSecret() {
  std::array<unsigned char, 16> bytes{};
  if (RAND_bytes(bytes.data(), bytes.size()) != 1)
    return Unavailable("OpenSSL has no random numbers");
  return Hexadecimal(bytes);
}

}  // namespace squall
