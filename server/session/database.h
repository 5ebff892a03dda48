// A thin layer over SQLite, set up for files that may come from a stranger.
#pragma once

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

#include "common/base/status.h"

struct sqlite3;
struct sqlite3_stmt;

namespace squall {

struct Blob {
  std::string_view bytes;
};

// What it returns lasts until the visitor does.
class Row {
 public:
  explicit Row(sqlite3_stmt* statement) : statement_(statement) {}

  uint64_t Number(int column) const;
  std::string_view Bytes(int column) const;
  bool IsNull(int column) const;

 private:
  sqlite3_stmt* statement_;
};

// One connection, for one thread at a time. It never runs a file's triggers or views.
class Database {
 public:
  enum class Access {
    kRead,     // Changes no byte, and makes no file unless a writer's log is already there.
    kSalvage,  // Likewise, and reads on where the file is shorter than its header says.
    kWrite,
    kCreate,
  };
  using Argument = std::variant<std::nullptr_t, uint64_t, std::string_view, Blob>;
  using Arguments = std::initializer_list<Argument>;

  static absl::StatusOr<std::unique_ptr<Database>> Open(const std::filesystem::path& file,
                                                        Access access);
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database();

  // Each takes one statement, and keeps it prepared.
  absl::Status Run(const std::string& sql, Arguments arguments = {});
  absl::Status Query(const std::string& sql, Arguments arguments,
                     absl::FunctionRef<absl::Status(const Row&)> visit);
  // The first column of the last row: 0, or empty, if there is none.
  absl::StatusOr<uint64_t> QueryNumber(const std::string& sql, Arguments arguments = {});
  absl::StatusOr<std::string> QueryText(const std::string& sql, Arguments arguments = {});

  // Commits all that `work` does, or none of it.
  absl::Status Transact(absl::FunctionRef<absl::Status()> work);

  // Replaces what `target` holds with this database as it is at one moment.
  absl::Status CopyTo(Database& target);

 private:
  Database(sqlite3* handle, bool reading) : handle_(handle), reading_(reading) {}
  absl::StatusOr<sqlite3_stmt*> Prepare(const std::string& sql, Arguments arguments);
  absl::Status Failure(int code) const;

  sqlite3* handle_;
  bool reading_;
  std::map<std::string, sqlite3_stmt*> statements_;
};

// The write-ahead log beside a database that is being written, or whose writer was killed.
std::filesystem::path LogFileOf(const std::filesystem::path& file);

// Removes a database with its log and its log's index.
void RemoveDatabase(const std::filesystem::path& file);

}  // namespace squall
