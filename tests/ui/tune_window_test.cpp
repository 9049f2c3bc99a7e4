#include "core/audio/calibration.h"
#include "core/base/statistics.h"
#include "core/measure/known_tone.h"
#include "core/visit/pitches.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/sound_buffer.h"
#include "tests/ui/window.h"
#include "ui/tune/strobe.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class TuneWindowTest : public QObject {
    Q_OBJECT

    QString m_piano;

    void openForTuning(Window& window) const {
        QStringList files;
        for (int midi = 21; midi <= 108; midi += 3) {
            files << noteFileOf(m_piano, midi);
        }
        window.files().openPaths(files);
        QVERIFY(window.settles());
        window.goTo("Tune");
    }

    static Sound noteAt(Window& window, Key key, Cents offset) {
        const ChartRow& row = window.bench().curves.chart()->rows[key];
        return damped(synthesise({.string = {transposed(row.target, offset), row.inharmonicity.value}}),
                      Seconds{2.5});
    }

private slots:
    void initTestCase_data() { addPianoRows({"demo-spinet", "upright"}); }

    void init() {
        QFETCH_GLOBAL(QString, piano);
        REQUIRE_PIANO(piano)
        m_piano = piano;
    }

    void showsAndKeepsWhatTheMicrophoneHears() {
        Window window;
        SoundBuffer audio(window);
        openForTuning(window);
        const Chart before = *window.bench().curves.chart();
        const Strobe* strobe = window.find<Strobe>("Strobe");
        window.click("Start tuning");

        audio.play(damped(load(noteFileOf(m_piano, 45)), Seconds{2.8}));
        HEAR_UNTIL(audio, strobe->reading().steady);
        QCOMPARE(window.bench().selection.key(), Key{45});
        CHECK_NEAR(strobe->reading().offset.value,
                   (*before.rows[Key{45}].measuredOffset - before.rows[Key{45}].targetOffset).value, 1);
        QVERIFY(strobe->verdict().contains("flat"));
        HEAR_UNTIL(audio, window.bench().keys.progressOf(Key{45}) == KeyState::Flat);

        // This key was not recorded.
        audio.play(noteAt(window, Key{61}, Cents{0.3}));
        HEAR_UNTIL(audio, strobe->reading().steady && strobe->reading().key == Key{61});
        QCOMPARE(strobe->verdict(), "in tune");
        audio.advance(Seconds{0.9});
        window.snapshot("tune");
        HEAR_UNTIL(audio, window.bench().keys.progressOf(Key{61}) == KeyState::Tuned);
        HEAR_UNTIL(audio, window.bench().keys.stateOf(Key{61}) == KeyState::Good);
        QVERIFY(window.settles());
        for (const ChartRow& row : before.rows) {
            QCOMPARE(window.bench().curves.chart()->rows[row.key].target, row.target);
        }
        QTRY_COMPARE(window.find<QListWidget>("Keys to revisit")->count(), 1);
        QVERIFY(window.bench().store.flush());
        const Readings stored = lastReadings(ProjectFile::open(window.bench().store.path())->project().visit());
        QCOMPARE(stored.size(), 2);
        CHECK_NEAR(interval(before.rows[Key{61}].target, stored.at(Key{61})).value, 0.3, 0.1);

        window.choose("Follow", "This key only");
        audio.play(noteAt(window, Key{73}, Cents{0}));
        HEAR_UNTIL(audio, strobe->verdict() == "That was C♯5");
        QCOMPARE(window.bench().selection.key(), Key{61});

        window.click("Update the targets");
        QVERIFY(window.settles());
        QVERIFY(window.bench().curves.chart()->rows[Key{61}].target != before.rows[Key{61}].target);
    }

    void namesTwoKeysAndKeepsNoReadingOfThem() {
        Window window;
        SoundBuffer audio(window);
        openForTuning(window);
        window.click("Start tuning");
        Sound third;
        mixInto(third, load(noteFileOf(m_piano, 53)), {}, 0.5F);
        mixInto(third, load(noteFileOf(m_piano, 57)), {}, 0.5F);
        audio.play(third);
        const Strobe* strobe = window.find<Strobe>("Strobe");
        HEAR_UNTIL(audio, strobe->verdict() == "F3 and A3");
        const auto partialAtTarget = [&, reference = referenceOf(m_piano)](int midi, int n) {
            return StiffString{window.bench().curves.chart()->rows[Key{midi}].target,
                               reference[midi].string.inharmonicity}
                .partial(n);
        };
        CHECK_NEAR(strobe->reading().interval->planned.value().value,
                   (partialAtTarget(57, 4) - partialAtTarget(53, 5)).value, 0.5);
        window.snapshot("tune-interval");
        window.click("Stop tuning");
        QVERIFY(lastReadings(window.bench().document.visit()).empty());
    }

    void staysUpThroughFastBlows() {
        Window window;
        SoundBuffer audio(window);
        openForTuning(window);
        const Strobe* strobe = window.find<Strobe>("Strobe");
        window.click("Start tuning");
        for (const Key key : {Key{22}, Key{57}, keys::A4, keys::C6, Key{105}}) {
            const Sound note = fromTheBlow(load(noteFileOf(m_piano, key.midi)));
            Performance played;
            for (int blow = 0; blow < 10; ++blow) {
                played.strike(bent(note, Cents{blow < 5 ? 0.0 : 6}), Seconds{0.3}, blow % 2 == 0 ? 1 : 0.6F);
            }
            audio.play(played.sound());
            HEAR_UNTIL(audio, strobe->reading().hasFigure() && strobe->reading().key == key);
            const Cents first = strobe->reading().offset;
            for (int frame = 0; audio.isPlaying(); ++frame) {
                QVERIFY2(strobe->reading().hasFigure() && strobe->message().isEmpty(), key.name().c_str());
                window.snapshot(QString("film-%1-%2").arg(key.midi).arg(frame, 2, 10, QChar('0')));
                audio.advance(Seconds{0.13});
            }
            QCOMPARE(window.bench().selection.key(), key);
            HEAR_UNTIL(audio, abs(strobe->reading().offset - first - Cents{6}) < Cents{2.5});
            QCOMPARE_GE(std::ssize(strobe->reading().marks), 5);
        }
        window.click("Stop tuning");
        HEAR_UNTIL(audio, lastReadings(window.bench().document.visit()).size() == 5);
    }

    void showsAnOctaveCheckAndKeepsTheLowerKeysResult() {
        Window window;
        SoundBuffer audio(window);
        openForTuning(window);
        const Strobe* strobe = window.find<Strobe>("Strobe");
        window.click("Start tuning");
        const Sound f3 = fromTheBlow(noteAt(window, Key{53}, Cents{0}));
        audio.play(Performance()
                       .strike(f3, Seconds{1.2})
                       .strike(f3, Seconds{0}, 1, true)
                       .strike(fromTheBlow(noteAt(window, Key{65}, Cents{-8})), Seconds{2.6}, 1, true)
                       .sound());
        HEAR_UNTIL(audio, strobe->verdict() == "F3 and F4");
        HEAR_UNTIL(audio, !audio.isPlaying());
        const HeardInterval heard = strobe->reading().interval.value();
        // Eight cents at 700 Hz.
        CHECK_NEAR((heard.beat.value().rate - heard.planned.value()).value, -3.2, 0.5);
        QVERIFY(heard.width && heard.plannedWidth && heard.width != heard.plannedWidth);
        window.snapshot("tune-octave");
        window.click("Stop tuning");
        const Readings kept = lastReadings(window.bench().document.visit());
        QCOMPARE(kept.size(), 1);
        CHECK_NEAR(interval(window.bench().curves.chart()->rows[Key{53}].target, kept.at(Key{53})).value, 0,
                   0.2);
    }

    void readsOnePartialAtAClickAndFillsTheScreen() {
        Window window;
        SoundBuffer audio(window);
        openForTuning(window);
        setClockError(Stream::Direction::Input, {}, Cents{1.25});
        const auto restore = qScopeGuard([] { setClockError(Stream::Direction::Input, {}, Cents{}); });
        window.goTo("Pitch raise");
        window.click("Begin a rough pass");
        QVERIFY(window.settles());
        auto* strobe = window.find<Strobe>("Strobe");
        window.click("Start tuning");
        const Sound note = fromTheBlow(load(noteFileOf(m_piano, 57)));
        Performance played;
        for (int blow = 0; blow < 40; ++blow) {
            played.strike(note, Seconds{1});
        }
        audio.play(played.sound());
        HEAR_UNTIL(audio, strobe->reading().steady);
        QStringList facts;
        for (const Strobe::Fact& fact : strobe->facts()) {
            facts << fact.name + ' ' + fact.value;
        }
        for (const char* expected :
             {"Target ", "Overpull +", "Concert pitch A440", "Temperament Equal", "Calibration +1.25 cents"}) {
            QVERIFY2(facts.join('|').contains(expected), expected);
        }

        const int partial = strobe->reading().bands.at(2).partial;
        QTest::mouseClick(strobe, Qt::LeftButton, {}, strobe->bandArea(2).center());
        HEAR_UNTIL(audio, strobe->reading().onePartial);
        QCOMPARE(strobe->reading().mainBand.partial, partial);
        QCOMPARE(window.find<QComboBox>("Listen to")->currentText(), QString("Partial %1 only").arg(partial));
        window.snapshot("tune-one-partial");
        QTest::mouseClick(strobe, Qt::LeftButton, {}, strobe->bandArea(2).center());
        HEAR_UNTIL(audio, !strobe->reading().onePartial);

        QCOMPARE(window.find<QComboBox>("Follow")->focusPolicy() & Qt::ClickFocus, 0);
        window.click("Full screen");
        QTRY_VERIFY(window.isFullScreen() && strobe->width() > window.width() * 0.95 &&
                    strobe->height() > window.height() * 0.85);
        QVERIFY(!window.menuBar()->isVisible() && !window.find<QComboBox>("Listen to")->isVisible());
        window.snapshot("tune-full-screen");

        window.click("Stop tuning");
        QTest::keyClick(&window, Qt::Key_Right);
        QCOMPARE(window.bench().selection.key(), Key{58});
        QTest::keyClick(&window, Qt::Key_Escape);
        QTRY_VERIFY(!window.isFullScreen() && window.find<QComboBox>("Listen to")->isVisible());
    }

    void resolvesAUnisonAndAdvisesAPitchRaise() {
        Window window;
        SoundBuffer audio(window);
        openForTuning(window);
        window.goTo("Unison");
        window.click("Start tuning");
        audio.play(synthesise({.string = {Hertz{440}, Inharmonicity{6e-4}},
                               .unison = {{Cents{-2.5}}, {Cents{0.5}}, {Cents{2}}},
                               .impedanceRatio = 5e-5,
                               .length = Seconds{6}}));
        HEAR_UNTIL(audio, window.visibleText().contains("−2.5    +0.5    +2.0"));
        QVERIFY(window.visibleText().contains("The strings beat 1.1"));
        window.snapshot("tune-unison");

        window.goTo("Pitch raise");
        QTRY_VERIFY(window.visibleText().contains("It needs a rough pass"));
    }

    void overpullsByTheTypedShareOfEachRegionsFlatness() {
        // Strings that lie 20 cents below their targets up to C5, and 40 from there on.
        const QTemporaryDir folder;
        const auto saveStrings = [&](const std::function<Hertz(Key)>& pitchOf) {
            for (Key key = keys::A0; key <= keys::C8; key = key + 3) {
                NoteRecipe recipe = singleString(key);
                // B rises as a string is slackened.
                recipe.string = {pitchOf(key),
                                 recipe.string.inharmonicity * square(equalTempered(key) / pitchOf(key))};
                save(folder.filePath(QString("%1.wav").arg(key.midi)), synthesise(recipe));
            }
        };
        saveStrings([](Key key) { return equalTempered(key); });
        const Csv targets = run({"tune", folder.path()}).csv();
        saveStrings([&](Key key) {
            return transposed(Hertz{targets.number(key.midi, "target_hz")},
                              Cents{key.midi < 72 ? -20.0 : -40.0});
        });

        Window window;
        SoundBuffer audio(window);
        window.drop(folder.path());
        QVERIFY(window.settles());
        window.goTo("Tune");
        window.click("Start tuning");
        window.goTo("Pitch raise");
        QTRY_VERIFY(window.visibleText().contains("It needs a rough pass"));
        window.click("Begin a rough pass");
        window.type("Overpull, plain wire", "30");
        window.type("Overpull, high treble", "35");
        QVERIFY(window.settles());
        const Chart& chart = *window.bench().curves.chart();
        // 30 % of 20 cents, and 35 % of 40.
        CHECK_NEAR(chart.rows[Key{53}].overpull.value().value, 6, 0.05);
        CHECK_NEAR(chart.rows[Key{93}].overpull.value().value, 14, 0.05);
        window.snapshot("tune-pitch-raise");
    }
};

RAILSBACK_TEST(TuneWindowTest)
#include "tune_window_test.moc"
