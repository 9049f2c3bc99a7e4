#include "app/sound_input.h"

#include "app/command.h"
#include "app/console.h"
#include "app/interruption.h"
#include "core/disk/paths.h"

namespace railsback {

SoundInput::SoundInput(QString path)
    : m_path(std::move(path)), m_reader(orAbort(SoundReader::open(m_path).map_error(
                                   [this](const QString& cause) { return disk::aboutFile(m_path, cause); }))) {}

Seconds SoundInput::listen(const std::function<void(std::span<const float>)>& hear) {
    {
        ProgressLine line(Call::tr("Listening"));
        const Result<> read = m_reader.forEachBlock([&](std::span<const float> block) {
            hear(block);
            // Rows that go to the terminal show the progress themselves, and a percentage would garble them.
            return !wasInterrupted() && (printsToTerminal() || line.show(m_reader.progress()));
        });
        if (!read) {
            reject(read.error());
        }
    }
    if (m_reader.isCutOff()) {
        warn({disk::aboutFile(m_path, Call::tr("the file is cut off"))});
    } else if (const QString remark = m_reader.remarkOnLength(); !remark.isEmpty()) {
        warn({disk::aboutFile(m_path, remark)});
    }
    return m_reader.position();
}

void SoundInput::reject(const QString& cause) const {
    throw Abort{ExitStatus::UnusableInput, disk::aboutFile(m_path, cause)};
}

} // namespace railsback
