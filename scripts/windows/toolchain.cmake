# Cross-compiles for 64-bit Windows with Debian's MinGW. The "posix" compilers are those that have std::jthread.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)

# Where scripts/windows/dependencies has put the libraries.
set(RAILSBACK_WINDOWS_PREFIX $ENV{RAILSBACK_WINDOWS_CACHE}/prefix CACHE PATH "The libraries for Windows")
set(CMAKE_FIND_ROOT_PATH ${RAILSBACK_WINDOWS_PREFIX} /usr/x86_64-w64-mingw32)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} ${RAILSBACK_WINDOWS_PREFIX}/lib/pkgconfig)

# moc and rcc are this machine's own, which is why Qt's source must be of the same version.
set(QT_HOST_PATH /usr CACHE PATH "")
set(QT_HOST_PATH_CMAKE_DIR /usr/lib/x86_64-linux-gnu/cmake CACHE PATH "")
