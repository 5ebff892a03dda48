#include "server/session/database.h"

#include <sqlite3.h>

#include <cctype>

#include "common/assets/limits.h"

namespace squall {
namespace {

constexpr int kBusyMilliseconds = 1000;

std::string FileUri(const std::filesystem::path& file) {
  std::error_code error;
  std::string uri = "file:";
  for (const unsigned char c : std::filesystem::absolute(file, error).generic_string()) {
    const bool plain = (c < 0x80 && std::isalnum(c) != 0) || (c == '/' && uri.back() != '/');
    uri += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return uri;
}

void Distrust(sqlite3* handle, bool salvage) {
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  sqlite3_db_config(handle, salvage ? SQLITE_DBCONFIG_WRITABLE_SCHEMA : SQLITE_DBCONFIG_DEFENSIVE,
                    1, nullptr);
  sqlite3_drop_modules(handle, nullptr);
  sqlite3_limit(handle, SQLITE_LIMIT_ATTACHED, 0);
  sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, static_cast<int>(kMaxAssetBytes + (8 << 20)));
}

int Bind(sqlite3_stmt* statement, int index, const Database::Argument& argument) {
  if (const auto* number = std::get_if<uint64_t>(&argument)) {
    return sqlite3_bind_int64(statement, index, static_cast<int64_t>(*number));
  }
  // SQLite takes a null pointer for NULL, whatever the length.
  const auto start = [](std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); };
  if (const auto* text = std::get_if<std::string_view>(&argument)) {
    return sqlite3_bind_text64(statement, index, start(*text), text->size(), nullptr, SQLITE_UTF8);
  }
  if (const auto* blob = std::get_if<Blob>(&argument)) {
    return sqlite3_bind_blob64(statement, index, start(blob->bytes), blob->bytes.size(), nullptr);
  }
  return sqlite3_bind_null(statement, index);
}

}  // namespace

uint64_t Row::Number(int column) const {
  return static_cast<uint64_t>(sqlite3_column_int64(statement_, column));
}

std::string_view Row::Bytes(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  if (bytes == nullptr) return {};
  return {bytes, static_cast<size_t>(sqlite3_column_bytes(statement_, column))};
}

bool Row::IsNull(int column) const {
  return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

absl::StatusOr<std::unique_ptr<Database>> Database::Open(const std::filesystem::path& file,
                                                         Access access) {
  const bool reading = access == Access::kRead || access == Access::kSalvage;
  std::string uri = FileUri(file);
  std::error_code error;
  if (reading && !std::filesystem::exists(LogFileOf(file), error)) uri += "?immutable=1";
  int flags = SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
  flags |= reading ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
  if (access == Access::kCreate) flags |= SQLITE_OPEN_CREATE;

  sqlite3* handle = nullptr;
  const int code = sqlite3_open_v2(uri.c_str(), &handle, flags, nullptr);
  std::unique_ptr<Database> database(new Database(handle, reading));
  if (code != SQLITE_OK) return database->Failure(code);
  Distrust(handle, access == Access::kSalvage);
  sqlite3_busy_timeout(handle, kBusyMilliseconds);
  RETURN_IF_ERROR(database->Run("PRAGMA cell_size_check = ON"));
  return database;
}

Database::~Database() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

absl::Status Database::Failure(int code) const {
  // SQLite's longer message can quote the file, so only its fixed texts are shown.
  const std::string cause = sqlite3_errstr(code);
  switch (code & 0xff) {
    case SQLITE_NOTADB:
      return Damaged("it is not a Squall session, or its start is damaged");
    case SQLITE_CORRUPT:
      return Damaged("it is damaged or cut short: {}", cause);
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      return Unavailable("another program is using it");
    case SQLITE_CANTOPEN:
    case SQLITE_IOERR:
      if (const int system_error = sqlite3_system_errno(handle_); system_error != 0) {
        return Unavailable("{}", std::generic_category().message(system_error));
      }
      return Unavailable("{}", cause);
    case SQLITE_NOMEM:
      return Unavailable("{}", cause);
    default:
      return reading_ ? Damaged("its tables are damaged: {}", cause) : Unavailable("{}", cause);
  }
}

absl::StatusOr<sqlite3_stmt*> Database::Prepare(const std::string& sql, Arguments arguments) {
  sqlite3_stmt*& statement = statements_[sql];
  if (statement == nullptr) {
    const int code = sqlite3_prepare_v2(handle_, sql.c_str(), -1, &statement, nullptr);
    if (code != SQLITE_OK) return Failure(code);
  }
  int index = 0;
  for (const Argument& argument : arguments) {
    if (const int code = Bind(statement, ++index, argument); code != SQLITE_OK)
      return Failure(code);
  }
  return statement;
}

absl::Status Database::Query(const std::string& sql, Arguments arguments,
                             absl::FunctionRef<absl::Status(const Row&)> visit) {
  ASSIGN_OR_RETURN(sqlite3_stmt* const statement, Prepare(sql, arguments));
  absl::Status status;
  while (status.ok()) {
    const int code = sqlite3_step(statement);
    if (code == SQLITE_DONE) break;
    status = code == SQLITE_ROW ? visit(Row(statement)) : Failure(code);
  }
  sqlite3_reset(statement);
  sqlite3_clear_bindings(statement);
  return status;
}

absl::Status Database::Run(const std::string& sql, Arguments arguments) {
  return Query(sql, arguments, [](const Row&) { return absl::OkStatus(); });
}

absl::StatusOr<uint64_t> Database::QueryNumber(const std::string& sql, Arguments arguments) {
  uint64_t number = 0;
  RETURN_IF_ERROR(Query(sql, arguments, [&](const Row& row) {
    number = row.Number(0);
    return absl::OkStatus();
  }));
  return number;
}

absl::StatusOr<std::string> Database::QueryText(const std::string& sql, Arguments arguments) {
  std::string text;
  RETURN_IF_ERROR(Query(sql, arguments, [&](const Row& row) {
    text = row.Bytes(0);
    return absl::OkStatus();
  }));
  return text;
}

absl::Status Database::Transact(absl::FunctionRef<absl::Status()> work) {
  RETURN_IF_ERROR(Run("BEGIN IMMEDIATE"));
  absl::Status status = work();
  if (status.ok()) status = Run("COMMIT");
  // After some failures SQLite has rolled back by itself.
  if (sqlite3_get_autocommit(handle_) == 0) Run("ROLLBACK").IgnoreError();
  return status;
}

absl::Status Database::CopyTo(Database& target) {
  sqlite3_backup* backup = sqlite3_backup_init(target.handle_, "main", handle_, "main");
  if (backup == nullptr) return target.Failure(sqlite3_errcode(target.handle_));
  const int code = sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  return code == SQLITE_DONE ? absl::OkStatus() : target.Failure(code);
}

std::filesystem::path LogFileOf(const std::filesystem::path& file) {
  // SQLite follows links before it names the log.
  std::error_code error;
  const std::filesystem::path real = std::filesystem::weakly_canonical(file, error);
  return (error ? file : real).string() + "-wal";
}

void RemoveDatabase(const std::filesystem::path& file) {
  std::error_code error;
  for (const char* suffix : {"", "-wal", "-shm", "-journal"}) {
    std::filesystem::remove(file.string() + suffix, error);
  }
}

}  // namespace squall
