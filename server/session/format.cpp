#include "server/session/format.h"

#include <fmt/format.h>
#include <google/protobuf/util/json_util.h>
#include <xxhash.h>
#include <zstd.h>

#include <array>
#include <limits>

namespace squall {
namespace {

struct Table {
  std::string_view name;
  std::string_view columns;
};

// A file's own definitions must match these letter for letter.
constexpr std::array<Table, 7> kTables = {{
    {"setup", "(id INTEGER PRIMARY KEY, data BLOB, checksum INTEGER)"},
    {"assets", "(hash TEXT PRIMARY KEY, data BLOB)"},
    {"edits",
     "(tick INTEGER, number INTEGER, part INTEGER, parts INTEGER, author TEXT, path TEXT, "
     "value TEXT, teleport INTEGER, transient INTEGER, client TEXT, sequence INTEGER, "
     "checksum INTEGER, "
     "PRIMARY KEY (tick, number, part)) WITHOUT ROWID"},
    {"chunks", "(first_tick INTEGER PRIMARY KEY, data BLOB, checksum INTEGER)"},
    {"keyframes", "(tick INTEGER PRIMARY KEY, data BLOB, checksum INTEGER)"},
    {"marks",
     "(number INTEGER PRIMARY KEY, tick INTEGER, author TEXT, note TEXT, camera BLOB, "
     "checksum INTEGER)"},
    {"seal", "(id INTEGER PRIMARY KEY, data BLOB, checksum INTEGER)"},
}};

std::string Definition(const Table& table) {
  return fmt::format("CREATE TABLE {} {}", table.name, table.columns);
}

void AppendWord(uint64_t word, std::string& bytes) {
  for (int shift = 0; shift < 64; shift += 8) bytes += static_cast<char>(word >> shift);
}

}  // namespace

absl::Status CreateTables(Database& database) {
  RETURN_IF_ERROR(database.Run(fmt::format("PRAGMA application_id = {}", kSessionApplicationId)));
  RETURN_IF_ERROR(database.Run(fmt::format("PRAGMA user_version = {}", kSessionFormatVersion)));
  for (const Table& table : kTables) RETURN_IF_ERROR(database.Run(Definition(table)));
  return absl::OkStatus();
}

absl::Status CheckFormat(Database& database) {
  ASSIGN_OR_RETURN(const uint64_t id, database.QueryNumber("PRAGMA application_id"));
  if (id != kSessionApplicationId) return Damaged("it is not a Squall session");
  ASSIGN_OR_RETURN(const uint64_t version, database.QueryNumber("PRAGMA user_version"));
  if (version != kSessionFormatVersion) {
    return BadInput(
        "it has session format version {}, and this Squall reads version {}; it needs "
        "a newer Squall",
        version, kSessionFormatVersion);
  }
  for (const Table& table : kTables) {
    ASSIGN_OR_RETURN(const std::string found,
                     database.QueryText("SELECT group_concat(sql) FROM sqlite_schema WHERE "
                                        "name = ?1 COLLATE NOCASE",
                                        {table.name}));
    if (found != Definition(table))
      return Damaged("its table {} is missing or altered", table.name);
  }
  return absl::OkStatus();
}

uint64_t Checksum(std::initializer_list<uint64_t> numbers,
                  std::initializer_list<std::string_view> texts) {
  std::string words;
  for (const uint64_t number : numbers) AppendWord(number, words);
  for (const std::string_view text : texts)
    AppendWord(XXH3_64bits(text.data(), text.size()), words);
  return XXH3_64bits(words.data(), words.size());
}

std::string Compress(std::string_view bytes) {
  constexpr int kLevel = 3;
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  const size_t size =
      ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), kLevel);
  // With room for the bound, it can only fail to allocate.
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

absl::StatusOr<std::string> Decompress(std::string_view bytes, size_t limit) {
  // The codes for "unknown" and "error" are larger than any limit.
  const uint64_t size = ZSTD_getFrameContentSize(bytes.data(), bytes.size());
  if (size > limit) return Damaged("it is not compressed data of an allowed size");
  std::string plain(size, '\0');
  if (ZSTD_decompress(plain.data(), size, bytes.data(), bytes.size()) != size) {
    return Damaged("it cannot be decompressed");
  }
  return plain;
}

absl::Status WriteMessage(Database& database, const MessageTable& table, uint64_t key,
                          const Message& message) {
  const std::string data = Compress(message.SerializeAsString());
  return database.Run(fmt::format("REPLACE INTO {} VALUES (?1, ?2, ?3)", table.name),
                      {key, Blob{data}, Checksum({key}, {table.name, data})});
}

absl::StatusOr<bool> ReadMessage(Database& database, const MessageTable& table, uint64_t key,
                                 Message& message) {
  bool found = false;
  const auto read = [&](const Row& row) {
    found = true;
    const uint64_t own_key = row.Number(0);
    const std::string_view data = row.Bytes(1);
    if (own_key <= key && row.Number(2) == Checksum({own_key}, {table.name, data})) {
      const absl::StatusOr<std::string> plain = Decompress(data, table.limit);
      if (plain.ok() && message.ParseFromString(*plain)) return absl::OkStatus();
    }
    return Damaged("a row of its {} is damaged ({} {})", table.name, table.key, own_key);
  };
  RETURN_IF_ERROR(database.Query(
      fmt::format("SELECT {1}, data, checksum FROM {0} WHERE {1} <= ?1 ORDER BY {1} DESC LIMIT 1",
                  table.name, table.key),
      {std::min<uint64_t>(key, std::numeric_limits<int64_t>::max())}, read));
  return found;
}

std::string ToJson(const Value& value) {
  std::vector<std::string> parts;
  if (value.has_string_value()) return Quote(value.string_value());
  if (value.has_list_value()) {
    for (const Value& item : value.list_value().values()) parts.push_back(ToJson(item));
    return fmt::format("[{}]", fmt::join(parts, ","));
  }
  if (value.has_struct_value()) {
    for (const std::string& key : SortedKeys(value.struct_value())) {
      parts.push_back(Quote(key) + ':' + ToJson(value.struct_value().fields().at(key)));
    }
    return fmt::format("{{{}}}", fmt::join(parts, ","));
  }
  return FormatValue(value);
}

absl::StatusOr<Value> FromJson(std::string_view json) {
  // Most edits set one number, and the general parser is slow to start.
  if (const std::optional<double> number = ParseNumber(json)) return NumberValue(*number);
  Value value;
  if (!google::protobuf::util::JsonStringToMessage({json.data(), json.size()}, &value).ok()) {
    return Damaged("its value is not JSON");
  }
  return value;
}

}  // namespace squall
