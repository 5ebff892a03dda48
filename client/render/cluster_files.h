// Card clusters that have been made before, on disk. It is only a cache, so its failures are
// silent. Any thread, and any number of programs, may use one folder.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "pipeline/cards/cluster.h"

namespace squall::render {

// Where the programs keep theirs.
std::filesystem::path UserClusterFolder();

// Names all that decides a cluster's bytes, and is fit for a file's name.
std::string ClusterKey(const v1::Model& model, const ClusterOptions& options);

// Nothing if it is missing or damaged, or `folder` is empty.
std::optional<Cluster> FindCluster(const std::filesystem::path& folder, const std::string& key);

void KeepCluster(const std::filesystem::path& folder, const std::string& key,
                 const Cluster& cluster);

}  // namespace squall::render
