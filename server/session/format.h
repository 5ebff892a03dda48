// The session file's tables and encodings. docs/sessions.md describes them for readers of SQL.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

#include "common/scene/schema.h"
#include "common/scene/value.h"
#include "server/session/database.h"

namespace squall {

inline constexpr uint64_t kSessionApplicationId = 0x5351554c;  // "SQUL"
inline constexpr uint64_t kSessionFormatVersion = 1;

absl::Status CreateTables(Database& database);

// Refuses another program's database, a newer format, and tables that are not as we make them.
absl::Status CheckFormat(Database& database);

// SQLite has no checksums. Ours cover a row's key too, so that a row cannot pass for another.
uint64_t Checksum(std::initializer_list<uint64_t> numbers,
                  std::initializer_list<std::string_view> texts);

std::string Compress(std::string_view bytes);
// Refuses to make more than `limit` bytes before it allocates them.
absl::StatusOr<std::string> Decompress(std::string_view bytes, size_t limit);

// The tables whose rows are (key, data, checksum), with a compressed message as the data.
struct MessageTable {
  std::string_view name;
  std::string_view key;
  size_t limit;  // Of a message, in bytes.
};
inline constexpr MessageTable kSetupTable{"setup", "id", size_t{512} << 20};
inline constexpr MessageTable kChunkTable{"chunks", "first_tick", size_t{16} << 20};
inline constexpr MessageTable kKeyframeTable{"keyframes", "tick", size_t{512} << 20};
inline constexpr MessageTable kSealTable{"seal", "id", 1024};

absl::Status WriteMessage(Database& database, const MessageTable& table, uint64_t key,
                          const Message& message);

// Reads the row with the greatest key that is at most `key`. False if there is none.
absl::StatusOr<bool> ReadMessage(Database& database, const MessageTable& table, uint64_t key,
                                 Message& message);

// An edit's values are stored as JSON text.
std::string ToJson(const Value& value);
absl::StatusOr<Value> FromJson(std::string_view json);

}  // namespace squall
