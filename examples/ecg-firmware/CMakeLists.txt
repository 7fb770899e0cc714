cmake_minimum_required(VERSION 3.20)
set(CMAKE_TOOLCHAIN_FILE "${CMAKE_CURRENT_LIST_DIR}/cortex-m4.cmake" CACHE FILEPATH "")
project(monitor C)

include(../../cmake/Biquadc.cmake)
biquadc_add_filter(ecg ../filters/ecg.toml SET arithmetic.cpu=cortex-m4 SELFTEST)

add_executable(monitor.elf main.c board.c)
target_link_libraries(monitor.elf ecg gcc)
target_link_options(monitor.elf PRIVATE -nostdlib "-T${CMAKE_CURRENT_SOURCE_DIR}/board.ld")
