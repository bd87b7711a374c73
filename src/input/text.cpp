#include "input/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <system_error>

#include "parakin/core/error.hpp"

namespace parakin::input {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

unsigned byte_at(const std::string& bytes, std::size_t i) {
    return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0;
}

// What the encoding cannot read becomes U+FFFD, which a comment may hold and a value may not.
std::string to_utf8(std::string bytes, const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw InputError("this system cannot read " + encoding + "; save the input as UTF-8");
    }
    const std::size_t unit = encoding.starts_with("UTF-16") ? 2 : 1;
    std::string text(3 * bytes.size(), '\0');
    char* from = bytes.data();
    char* to = text.data();
    std::size_t left = bytes.size();
    std::size_t room = text.size();
    while (iconv(converter, &from, &left, &to, &room) != 0 && left >= unit) {
        to = std::copy_n("\uFFFD", 3, to);
        room -= 3;
        from += unit;
        left -= unit;
    }
    iconv_close(converter);
    text.resize(text.size() - room);
    return text;
}

const char* encoding_of(const std::string& bytes) {
    if (bytes.starts_with("\xFE\xFF") || (byte_at(bytes, 0) == 0 && byte_at(bytes, 1) != 0))
        return "UTF-16BE";
    if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return "UTF-16LE";
    return to_utf8(bytes, "UTF-8") == bytes ? "UTF-8" : "WINDOWS-1252";
}

}  // namespace

std::string read_file(const std::string& file, std::size_t most_mebibytes) {
    const auto close = [](std::FILE* stream) { std::fclose(stream); };
    const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
    std::string bytes;
    while (stream && bytes.size() <= most_mebibytes * mebibyte && std::feof(stream.get()) == 0 &&
           std::ferror(stream.get()) == 0) {
        std::string more(mebibyte, '\0');
        bytes.append(more, 0, std::fread(more.data(), 1, more.size(), stream.get()));
    }
    if (!stream || std::ferror(stream.get()) != 0) {
        throw InputError(fmt::format("{}: cannot read the input: {}", file,
                                     std::generic_category().message(errno)));
    }
    return bytes;
}

std::string decode(const std::string& bytes, const std::string& file, std::size_t most_mebibytes) {
    if (bytes.size() > most_mebibytes * mebibyte) {
        throw InputError(
            fmt::format("{}: larger than {} MiB, which no input file is", file, most_mebibytes));
    }
    std::string text = to_utf8(bytes, encoding_of(bytes));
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
