# Fails the build where a folder includes one that it may not. Each row may use only the rows before it, and the
# folders of one row may not use each other.
set(rows core/base core/theory core/dsp core/measure core/scale core/recognise "core/voices|core/from_music"
         core/tuning core/live core/compare core/synthesis core/visit core/disk core/audio core/store core/words
         core/import core/export core/jobs
         ui/style ui/models ui/services ui/widgets ui/plots ui/report ui/dialogs ui/views
         "ui/record|ui/curve|ui/tune|ui/compare|ui/learn" ui/window app)
set(allowed "")
foreach(row IN LISTS rows)
    string(REPLACE "|" ";" folders "${row}")
    foreach(folder IN LISTS folders)
        file(GLOB_RECURSE files ${ROOT}/${folder}/*.cpp ${ROOT}/${folder}/*.h)
        foreach(file IN LISTS files)
            file(STRINGS ${file} wrong REGEX "^#include \"[a-z_]+/")
            list(FILTER wrong EXCLUDE REGEX "\"(${allowed}${folder})/")
            if(wrong)
                message(SEND_ERROR "${file} may not depend on a later layer: ${wrong}")
            endif()
        endforeach()
    endforeach()
    string(APPEND allowed "${row}|")
endforeach()
