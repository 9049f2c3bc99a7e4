#include "app/program.h"
#include "app/terminal.h"

#include <QString>
#include <qt_windows.h>

#include <span>
#include <string>
#include <vector>

namespace railsback {

namespace {

/// Null if the stream leads nowhere. railsback.exe starts without a console, and attaches to its parent's on
/// the first write.
HANDLE handleOf(std::FILE* stream) {
    const DWORD which = stream == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE;
    if (GetFileType(GetStdHandle(which)) != FILE_TYPE_UNKNOWN) {
        return GetStdHandle(which);
    }
    static HANDLE borrowed = [] {
        // Attaching may replace a handle that leads to a file or a pipe.
        HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
        HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
        const bool attached = AttachConsole(ATTACH_PARENT_PROCESS) != FALSE;
        SetStdHandle(STD_OUTPUT_HANDLE, output);
        SetStdHandle(STD_ERROR_HANDLE, errors);
        return attached ? CreateFileW(L"CONOUT$", GENERIC_READ | GENERIC_WRITE,
                                      FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING, 0, nullptr)
                        : nullptr;
    }();
    return borrowed;
}

} // namespace

bool isTerminal(std::FILE* stream) {
    DWORD mode = 0;
    return GetConsoleMode(handleOf(stream), &mode) != FALSE;
}

bool writeTo(std::FILE* stream, const QByteArray& bytes) {
    DWORD written = 0;
    if (isTerminal(stream)) {
        const QString text = QString::fromUtf8(bytes);
        return WriteConsoleW(handleOf(stream), text.utf16(), static_cast<DWORD>(text.size()), &written,
                             nullptr) != FALSE;
    }
    return WriteFile(handleOf(stream), bytes.constData(), static_cast<DWORD>(bytes.size()), &written,
                     nullptr) != FALSE &&
           written == bytes.size();
}

} // namespace railsback

extern "C" {

/// Makes MinGW's start-up code expand "*.flac", which no Windows shell does.
int _dowildcard = -1; // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)

/// Unlike main(), it gets names that lie outside the system's code page.
int wmain(int argc, wchar_t** wideArguments) {
    std::vector<std::string> arguments;
    for (const wchar_t* argument : std::span(wideArguments, argc)) {
        arguments.push_back(QString::fromWCharArray(argument).toStdString());
    }
    std::vector<char*> argv(arguments.size() + 1);
    std::ranges::transform(arguments, argv.begin(), [](std::string& argument) { return argument.data(); });
    return railsback::runRailsback(argc, argv.data());
}
}
