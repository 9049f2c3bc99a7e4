#include "core/store/project_file.h"
#include "core/visit/readings.h"
#include "core/visit/recordings.h"
#include "tests/support/child.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class ProjectFileTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    QString m_path;
    const Sound m_sound = soundOfEveryRecording();
    const Note m_note = recordingOf(69).note;

    [[nodiscard]] Project reopened() const { return projectIn(m_path); }

    QVariant sql(const QString& statement) { return sqlOn(m_path, statement); }

    /// In another process. The arguments are the project, and how many recordings to add to it one by one.
    static int addRecordings(const QStringList& arguments, const Child::Announce& announce) {
        ProjectFile file = ProjectFile::open(arguments[0]).value();
        Project project = file.project();
        announce();
        for (int i = 0; i < arguments[1].toInt(); ++i) {
            project.visit().recordings << recordingOf(21 + i % 88);
            if (!file.save(project)) {
                return 1;
            }
            announce();
        }
        return 0;
    }
    static inline const bool enrolledWriter = Child::enrol("add-takes", addRecordings);

    void verifyAllSounds() {
        const Project project = reopened();
        for (const Recording& recording : project.visit().recordings) {
            QVERIFY(recording.sound.load().value().samples == m_sound.samples);
        }
        QCOMPARE(sql("PRAGMA integrity_check"), "ok");
    }

private slots:
    void opensAFileOfVersion1() {
        const QTemporaryDir folder;
        QVERIFY(QFile::copy(RAILSBACK_SOURCE_DIR "/tests/data/version-1.piano", folder.filePath("old.piano")));
        ProjectFile file = ProjectFile::open(folder.filePath("old.piano")).value();
        QCOMPARE(file.takeWarnings(), QStringList());
        QCOMPARE(file.project().instrument.title(), "Demo upright");
        const Visit& visit = file.project().visit();
        const TuningSettings& settings = visit.tuning().settings;
        QVERIFY(settings.a4 == Hertz{442} && settings.temperament.name == "vallotti" &&
                settings.locks.at(Key{53}) == Cents{-1.5});
        CHECK_NEAR(settings.targetOf(keys::C7, visit.tuning().curve.value()[keys::C7]).value, 17.656, 0.001);
        CHECK_NEAR(visit.bestRecording(keys::C7)->note.measurement.firstPartial.value, 2090.94178, 1e-5);
        CHECK_NEAR(notesIn(visit.recordings.front().sound.load().value()).at(0).measurement.firstPartial.value,
                   2090.94, 0.5);
    }
    void init() {
        // Signs that mean something in a URI. Windows allows no question mark in a name.
        m_path = m_folder.filePath(QTest::currentTestFunction() +
                                   QString(isWindows ? " ä%20#.piano" : " ä?#.piano"));
        QVERIFY(ProjectFile::create(m_path, {}));
    }

    void givesBackAllThatWasSaved() {
        ProjectFile file = ProjectFile::open(m_path).value();
        Project project = file.project();
        project.instrument = {"Bösendorfer 钢琴",
                              "'); DROP TABLE takes;--",
                              "0042",
                              "=1+1",
                              "<b>",
                              "two\nlines",
                              *Compass::withKeyCount(97),
                              Key{25},
                              Key{44},
                              {InstrumentKind::Fortepiano, Key{45}}};
        Sound whole = m_sound;
        std::ranges::transform(whole.samples, whole.samples.begin(),
                               [](float sample) { return std::round(sample * 0x1p23F) / 0x1p23F; });
        Visit visit{.name = "Spring",
                    .date = QDate(2024, 2, 29),
                    .technician = "T",
                    .notes = "N",
                    .forOwner = "F",
                    .recordings = {recordingOf(12), recordingOf(69)}};
        visit.recordings[1].sound = RecordingSound(whole);
        visit.tuning() = {"Stage",
                          {*Method::named("6:3"),
                           Hertz{442.5},
                           (1ULL << 60) + 1,
                           true,
                           true,
                           {10, 20, 30, 15, Cents{5}, Cents{6}}},
                          Curve(project.instrument.compass, Cents{1.0 / 3})};
        visit.contact = "+49 30 1234";
        visit.log << observationOf(visit.recordings[1], 0, Observation::Pin::Untouched);
        addPass(visit, {Pass::Kind::Rough, {{keys::A4, Hertz{443.5}}}});
        visit.log.back().overpull = Cents{4.5};
        addPass(visit, {Pass::Kind::Fine,
                        {{keys::A4, Hertz{442.123}}, {keys::C4, Hertz{263}}},
                        {{keys::A4, Hertz{442.5}}}});
        visit.strings = Visit::Strings::Confirmed;
        visit.tuning().usualA4 = Hertz{441};
        visit.held = QList{visit.recordings[1]};

        TuningSettings& settings = visit.tuning().settings;
        settings.style = Style::all()[2].second;
        settings.trebleMethod = Method::named("4:1");
        settings.temperament = {"mine.scl", Temperament::named("young")->degrees, 3};
        settings.locks = {{Key{53}, Cents{-1.25}}};
        settings.edits = {{Key{100}, Cents{0.1}}};
        visit.recordings[0].excluded = true;
        project.visits << visit;
        project.currentVisit = 1;
        QVERIFY(file.save(project));

        const Project read = reopened();
        QCOMPARE(read.instrument, project.instrument);
        QCOMPARE(read.id, project.id);
        QCOMPARE(read.visits.size(), 2);
        const Visit& back = read.visit();
        QCOMPARE(std::tie(back.id, back.name, back.date, back.technician, back.notes, back.forOwner),
                 std::tie(visit.id, visit.name, visit.date, visit.technician, visit.notes, visit.forOwner));
        QCOMPARE(back.tunings, visit.tunings);
        QVERIFY(back.passes == visit.passes && back.log == visit.log && back.strings == visit.strings &&
                back.contact == visit.contact);
        QCOMPARE(back.held.value().size(), 1);
        QCOMPARE(back.held->at(0).note, m_note);

        QCOMPARE(back.recordings[0].note, m_note);
        QCOMPARE(back.recordings[0].key, Key{12});
        QVERIFY(back.recordings[0].excluded && !back.recordings[1].excluded);
        QVERIFY(back.recordings[0].sound.load().value().samples == m_sound.samples);
        QVERIFY(back.recordings[1].sound.load().value().samples == whole.samples);
        QCOMPARE(sql("SELECT group_concat(codec) FROM (SELECT codec FROM sounds ORDER BY codec)"),
                 "flac,float-zlib");
    }

    void knowsAPieceOfMusicAgainByItsNameAndItsBlows() {
        const auto piece = [](const QString& path, Seconds start) {
            Recording heard{.key = keys::A4, .note = recordingOf(69).note, .file = path, .start = start};
            heard.note.measurement.musicBlows = 5;
            return QList{heard};
        };
        ProjectFile file = ProjectFile::open(m_path).value();
        Project project = file.project();
        railsback::addRecordings(project.visit(), piece("/Secret/music.wav", Seconds{3}));
        QVERIFY(file.save(project) && !contentsOf(m_path).contains("Secret"));
        project = reopened();
        railsback::addRecordings(project.visit(), piece("/Secret/music.wav", Seconds{3}));
        QCOMPARE(project.visit().recordings.size(), 1);
        railsback::addRecordings(project.visit(), piece("/Another/music.wav", Seconds{8}));
        QCOMPARE(project.visit().recordings.size(), 2);
    }

    void keepsADeletedSoundForUndoButNotInTheFile() {
        ProjectFile first = ProjectFile::open(m_path).value();
        const Project empty = first.project();
        Project recorded = empty;
        recorded.visit().recordings << recordingOf(60);
        QVERIFY(first.save(recorded));

        ProjectFile file = ProjectFile::open(m_path).value();
        const Project full = file.project();
        QVERIFY(file.save(empty));
        QCOMPARE(sql("SELECT count(*) FROM sounds"), 0);
        QVERIFY(file.save(full));
        QCOMPARE(soundKeysIn(m_path), QList{60});
    }

    void losesNothingToASecondProgram() {
        Child first("add-takes", {m_path, "20"});
        Child second("add-takes", {m_path, "20"});
        QCOMPARE(first.finish(), Child::Outcome({20, 0}));
        QCOMPARE(second.finish(), Child::Outcome({20, 0}));
        QCOMPARE(reopened().visit().recordings.size(), 40);
        verifyAllSounds();
    }

    void neverDeletesAnotherProgramsRecordings() {
        ProjectFile file = ProjectFile::open(m_path).value();
        QCOMPARE(Child("add-takes", {m_path, "2"}).finish(), Child::Outcome({2, 0}));
        QVERIFY(file.save({}));
        QCOMPARE(sql("SELECT count(*) FROM takes JOIN sessions ON session = sessions.id"), 2);
    }

    void savesMeasurementsWhoseSoundIsGoneAndSoundsAtOddRates() {
        ProjectFile file = ProjectFile::open(m_path).value();
        Project project = file.project();
        project.visit().recordings = {recordingOf(60), recordingOf(61)};
        project.visit().recordings[0].sound =
            RecordingSound([]() -> Result<Sound> { return failure("ejected"); });
        project.visit().recordings[1].sound = RecordingSound(Sound{std::vector(500, 0.25F), Hertz{96017.5}});
        QVERIFY(file.save(project));
        QVERIFY(file.takeWarnings().join("").contains("ejected"));
        QVERIFY(!reopened().visit().recordings[0].sound.exists());
        QCOMPARE(reopened().visit().recordings[1].sound.load().value().rate.value, 96017.5);
    }

    void refusesWhatItDoesNotKnowUntouched() {
        const QByteArray whole = contentsOf(m_path);
        sql("PRAGMA user_version = 4");
        const QByteArray newer = contentsOf(m_path);
        sql("PRAGMA application_id = 7");
        for (const auto& [bytes, cause] : {std::pair{newer, "newer Railsback"},
                                           {contentsOf(m_path), "not a Railsback project"},
                                           {"a letter", "not a Railsback project"},
                                           {"", "not a Railsback project"},
                                           {whole.left(9000), "damaged"}}) {
            write(m_path, bytes);
            const Result<ProjectFile> file = ProjectFile::open(m_path);
            QVERIFY2(!file && file.error().contains(cause), cause);
            QVERIFY(!ProjectFile::create(m_path, {}));
            QCOMPARE(contentsOf(m_path), bytes);
        }
        QVERIFY(QDir(m_folder.path()).entryList({"*.part*"}).isEmpty());
    }

    void warnsOfAnUnknownSettingAndKeepsIt() {
        sql(R"(UPDATE tunings SET settings = '{"method":"aural","a4_hz":443,"voicing":3}')");
        ProjectFile file = ProjectFile::open(m_path).value();
        QCOMPARE(file.takeWarnings().size(), 2);
        Project project = file.project();
        QCOMPARE(project.visit().tuning().settings,
                 (TuningSettings{.a4 = Hertz{443}, .levels = PartialLevels::Recorded}));
        project.visit().tuning().settings.seed = 5;
        QVERIFY(file.save(project));
        QVERIFY(sql("SELECT settings FROM tunings").toString().contains(R"("voicing":3)"));
    }
};

RAILSBACK_TEST(ProjectFileTest)
#include "project_file_test.moc"
