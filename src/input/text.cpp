#include "parakin/input/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "parakin/core/error.hpp"

namespace parakin::input {
namespace {

constexpr std::size_t largest_input = std::size_t{1} << 20U;

unsigned byte_at(const std::string& bytes, std::size_t i) {
    return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0;
}

void append_utf8(std::string& text, unsigned code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const unsigned trailing = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
    text += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
    for (unsigned i = trailing; i-- > 0;) {
        text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
    }
}

std::string from_utf16(const std::string& bytes, bool big_endian) {
    const auto unit = [&](std::size_t i) {
        return byte_at(bytes, big_endian ? i : i + 1) << 8U |
               byte_at(bytes, big_endian ? i + 1 : i);
    };
    std::string text;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        unsigned code = unit(i);
        if ((code & 0xFC00U) == 0xD800 && (unit(i + 2) & 0xFC00U) == 0xDC00) {
            i += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(i) & 0x3FFU));
        }
        append_utf8(text, code);
    }
    return text;
}

bool is_utf8(const std::string& bytes) {
    for (std::size_t i = 0; i < bytes.size();) {
        const unsigned lead = byte_at(bytes, i++);
        if (lead < 0x80) continue;
        if (lead < 0xC2 || lead > 0xF4) return false;
        for (int left = lead < 0xE0 ? 1 : (lead < 0xF0 ? 2 : 3); left > 0; --left) {
            if ((byte_at(bytes, i++) & 0xC0U) != 0x80) return false;
        }
    }
    return true;
}

// Of the characters that it adds to Latin-1, only the dash can matter to a number.
std::string from_windows_1252(const std::string& bytes) {
    std::string text;
    for (const char c : bytes) {
        const unsigned code = static_cast<unsigned char>(c);
        append_utf8(text, code == 0x96 ? 0x2013 : code);
    }
    return text;
}

}  // namespace

std::string read_file(const std::string& file) {
    const auto close = [](std::FILE* stream) { std::fclose(stream); };
    const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
    std::string bytes(largest_input + 1, '\0');
    if (stream) bytes.resize(std::fread(bytes.data(), 1, bytes.size(), stream.get()));
    if (!stream || std::ferror(stream.get()) != 0) {
        throw InputError(fmt::format("{}: cannot read the input: {}", file,
                                     std::generic_category().message(errno)));
    }
    return bytes;
}

std::string decode(const std::string& bytes, const std::string& file) {
    if (bytes.size() > largest_input) {
        throw InputError(file + ": larger than 1 MiB, which no input file is");
    }
    const unsigned first = byte_at(bytes, 0);
    const unsigned second = byte_at(bytes, 1);
    std::string text;
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
        text = from_utf16(bytes, true);
    } else if ((first == 0xFF && second == 0xFE) || (bytes.size() > 1 && second == 0)) {
        text = from_utf16(bytes, false);
    } else {
        text = is_utf8(bytes) ? bytes : from_windows_1252(bytes);
    }
    if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
    if (text.find('\0') != std::string::npos) throw InputError(file + ": not a text file");
    for (const char* invisible : {"\uFEFF", "\u200B"}) text = replace_all(text, invisible, "");
    return replace_all(replace_all(text, "\r\n", "\n"), "\r", "\n");
}

std::string lower_case(std::string text) {
    for (char& c : text) {
        if ('A' <= c && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return text;
}

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\n");
    if (first == std::string::npos) return "";
    return text.substr(first, text.find_last_not_of(" \t\n") - first + 1);
}

std::string replace_all(std::string text, const std::string& from, const std::string& to) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos;) {
        result.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    if (done == 0) return text;
    return result.append(text, done);
}

std::string excerpt(const std::string& text) {
    std::size_t length = std::min<std::size_t>(text.size(), 70);
    while ((byte_at(text, length) & 0xC0U) == 0x80 && length > 0) --length;  // a whole character
    std::string shown = text.substr(0, length);
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
    return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

}  // namespace parakin::input
