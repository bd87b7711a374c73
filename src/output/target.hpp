// The names that a run writes to. A run has each name to itself, and replaces or removes only its
// own kind of file there.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "output/pending_file.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::output {

/// The name in the settings, or else one made from that of the input file.
std::string result_name(const Settings& settings);

/// For one rank.
class Target {
public:
    enum class Kind { result, partial, checkpoint };

    /// Touches no file.
    Target(const Settings& settings, Kind kind);
    Target(const Target&) = delete;
    Target& operator=(const Target&) = delete;
    /// Gives the name up.
    ~Target();

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] Kind kind() const { return kind_; }
    /// The key that sets the name, for messages.
    [[nodiscard]] const char* key() const;

    /// Throws InputError if the name has a file of another kind. Writes nothing.
    void check() const;
    /// Checks, and also throws if another run has the name. From now on other runs are refused,
    /// where the file system has locks.
    void claim();
    [[nodiscard]] bool is_locked() const { return lock_ >= 0; }
    /// After `claim`: the input of the result or partial result that has the name, or "".
    [[nodiscard]] const std::string& present_input() const { return known_; }

    /// Gives the name to a whole file. False if another file has taken it since `claim`.
    [[nodiscard]] bool replace_by(PendingFile& file);
    /// After `replace_by`: whether the name still has that file.
    [[nodiscard]] bool has_own_file() const { return identify() == known_; }
    /// Removes the file, unless another has taken its name since `claim`.
    void remove();

private:
    [[nodiscard]] std::optional<std::string> identify() const;
    [[nodiscard]] std::string identify_or_refuse() const;
    [[nodiscard]] bool is_replaceable() const;
    void lock();

    std::string name_;
    Kind kind_;
    std::string known_;  ///< what `identify` gave at the claim, or for the run's own last file
    std::filesystem::path lock_file_;
    int lock_ = -1;
};

/// All the names of a run.
struct Targets {
    explicit Targets(const Settings& settings)
        : result(settings, Target::Kind::result),
          partial(settings, Target::Kind::partial),
          checkpoint(settings, Target::Kind::checkpoint) {}

    Target result;
    Target partial;
    Target checkpoint;
};

}  // namespace parakin::output
