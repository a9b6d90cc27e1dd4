# Run through binding/scripts/compile.mjs, which supplies NODE_EXECUTABLE and NODE_ADDON_API_DIR.
cmake_minimum_required(VERSION 3.18)
set(CMAKE_OSX_DEPLOYMENT_TARGET 11.0 CACHE STRING "")
project(sqlite_origin C CXX)

option(ORIGIN_SANITIZE "Build with AddressSanitizer, UndefinedBehaviorSanitizer and SQLite's own assertions" OFF)
option(ORIGIN_WERROR "Treat warnings in native/ as errors" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Users load other copies of SQLite beside ours, so nothing but the Node-API entry points may be visible.
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(NOT MSVC)
  set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()
if(CMAKE_C_COMPILER_ID STREQUAL "Clang" AND NOT MSVC AND NOT APPLE AND NOT ORIGIN_SANITIZE)
  # As other compilers do at -O2, and zig does not.
  add_compile_options(-fomit-frame-pointer)
endif()
if(ORIGIN_SANITIZE)
  set(CMAKE_C_FLAGS_RELEASE "-O1 -g1 -DSQLITE_DEBUG")
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -DSQLITE_DEBUG -D_GLIBCXX_ASSERTIONS")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
find_program(NODE_EXECUTABLE node)

set(SQLITE_DIR "${CMAKE_BINARY_DIR}/sqlite")
file(GLOB SQLITE_SCRIPTS binding/scripts/*sqlite*.mjs binding/scripts/patches/*.mjs)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${SQLITE_SCRIPTS})
execute_process(
  COMMAND "${NODE_EXECUTABLE}" "${CMAKE_SOURCE_DIR}/binding/scripts/prepare-sqlite.mjs" "${SQLITE_DIR}"
  RESULT_VARIABLE PREPARE_STATUS)
if(NOT PREPARE_STATUS EQUAL 0)
  message(FATAL_ERROR "Could not get SQLite. SQLITE_ORIGIN_AMALGAMATION may name a folder with a local copy.")
endif()

add_library(sqlite STATIC "${SQLITE_DIR}/sqlite3.c")
target_include_directories(sqlite SYSTEM PUBLIC "${SQLITE_DIR}")
target_include_directories(sqlite PRIVATE native)
target_link_libraries(sqlite PUBLIC Threads::Threads ${CMAKE_DL_LIBS})
target_compile_definitions(sqlite
  PRIVATE
    SQLITE_PRIVATE=
  # PUBLIC, because they decide the layout of the structs that native/analysis/ reads.
  PUBLIC
    # One buffer of small blocks for each connection. It holds the whole tree of an ordinary query.
    SQLITE_DEFAULT_LOOKASIDE=1200,100
    SQLITE_DEFAULT_MEMSTATUS=0
    # By default a connection sets up 20 pages at once, though reading a small schema takes two or three.
    SQLITE_DEFAULT_PCACHE_INITSZ=0
    SQLITE_ENABLE_COLUMN_METADATA
    SQLITE_ENABLE_DBSTAT_VTAB
    SQLITE_ENABLE_FTS3
    SQLITE_ENABLE_FTS3_PARENTHESIS
    SQLITE_ENABLE_FTS4
    SQLITE_ENABLE_FTS5
    SQLITE_ENABLE_GEOPOLY
    SQLITE_ENABLE_LOCKING_STYLE=0
    SQLITE_ENABLE_MATH_FUNCTIONS
    SQLITE_ENABLE_PERCENTILE
    SQLITE_ENABLE_RTREE
    # By default the schema's hash tables stop growing at 64 buckets, which makes a look-up linear.
    SQLITE_MALLOC_SOFT_LIMIT=0
    SQLITE_MAX_ATTACHED=30
    SQLITE_OMIT_SHARED_CACHE
    SQLITE_SOUNDEX
    SQLITE_THREADSAFE=2
    # Never HAVE_MALLOC_USABLE_SIZE: an extension that a driver has loaded too can free one SQLite's memory
    # through the other, so ours must lay a block out as drivers' do.
    $<$<NOT:$<PLATFORM_ID:Windows>>:HAVE_USLEEP HAVE_LOCALTIME_R HAVE_STDINT_H _FILE_OFFSET_BITS=64>)

file(GLOB_RECURSE ADDON_SOURCES CONFIGURE_DEPENDS native/*.cpp)
add_library(sqlite_origin SHARED ${ADDON_SOURCES} ${CMAKE_JS_SRC})
set_target_properties(sqlite_origin PROPERTIES PREFIX "" SUFFIX ".node"
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/$<CONFIG>" RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/$<CONFIG>")
# One compile for each folder, because reading SQLite's and Node's headers is most of the work for a small file.
set_target_properties(sqlite_origin PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(SOURCE IN LISTS ADDON_SOURCES)
  get_filename_component(FOLDER "${SOURCE}" DIRECTORY)
  get_filename_component(FOLDER "${FOLDER}" NAME)
  set_source_files_properties("${SOURCE}" PROPERTIES UNITY_GROUP "${FOLDER}")
endforeach()
target_include_directories(sqlite_origin PRIVATE native)
target_include_directories(sqlite_origin SYSTEM PRIVATE ${CMAKE_JS_INC} "${NODE_ADDON_API_DIR}")
target_compile_definitions(sqlite_origin PRIVATE
  NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS
  # Or macOS may bind our `catch` of Napi::Error to another addon's type of that name, which our `throw` does not match.
  NAPI_CPP_CUSTOM_NAMESPACE=sqlite_origin)
target_link_libraries(sqlite_origin PRIVATE sqlite ${CMAKE_JS_LIB})

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS package.json)
file(READ package.json MANIFEST)
string(REGEX MATCH "\"version\": *(\"[^\"]+\")" VERSION_FIELD "${MANIFEST}")
target_compile_definitions(sqlite_origin PRIVATE "ORIGIN_VERSION=${CMAKE_MATCH_1}")

if(MSVC)
  target_compile_options(sqlite_origin PRIVATE /EHsc /utf-8)
else()
  target_compile_options(sqlite_origin PRIVATE -Wall -Wextra $<$<BOOL:${ORIGIN_WERROR}>:-Werror>)
endif()

if(WIN32)
  target_compile_definitions(sqlite_origin PRIVATE NOMINMAX BUILDING_NODE_EXTENSION)
endif()

if(MSVC)
  set_property(TARGET sqlite sqlite_origin PROPERTY MSVC_RUNTIME_LIBRARY MultiThreaded)
  execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET}
    ${CMAKE_STATIC_LINKER_FLAGS})
elseif(MINGW)
  # The names of Node-API's functions, for native/windows/node_api_imports.cpp.
  list(GET CMAKE_JS_INC 0 NODE_API_INCLUDE)
  file(STRINGS "${NODE_API_INCLUDE}/../def/node_api.def" NODE_API_NAMES REGEX "^(napi|node_api)_")
  list(TRANSFORM NODE_API_NAMES REPLACE "^.+$" "X(\\0)")
  list(JOIN NODE_API_NAMES " " NODE_API_NAMES)
  file(CONFIGURE OUTPUT generated/node_api_names.h CONTENT "#define FOR_EACH_NODE_API_NAME(X) ${NODE_API_NAMES}\n")
  target_include_directories(sqlite_origin PRIVATE "${CMAKE_BINARY_DIR}/generated")
  target_link_options(sqlite_origin PRIVATE $<$<CXX_COMPILER_ID:GNU>:-static>)
elseif(APPLE)
  # headerpad: zig leaves no room for a signature's load command on x64, so `codesign` would write it over the code.
  target_link_options(sqlite_origin PRIVATE
    "LINKER:-undefined,dynamic_lookup" "LINKER:-dead_strip" "LINKER:-x" "LINKER:-headerpad,0x1000")
else()
  # nodelete: parked files must outlive the worker that happened to load the addon.
  target_link_options(sqlite_origin PRIVATE
    "LINKER:--version-script=${CMAKE_SOURCE_DIR}/binding/scripts/exports.map" "LINKER:-z,nodelete" "LINKER:--gc-sections")
  if(NOT ORIGIN_SANITIZE)
    target_link_options(sqlite_origin PRIVATE -static-libstdc++ -static-libgcc)
  endif()
endif()
