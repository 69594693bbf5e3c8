# One folder to unpack anywhere.
install(TARGETS crewline_app DESTINATION .)
install(FILES LICENSE DESTINATION . RENAME LICENSE.txt)
install(DIRECTORY examples DESTINATION . PATTERN cpp EXCLUDE PATTERN python EXCLUDE)
install(DIRECTORY docs ${CREWLINE_WINDOWS_PREFIX}/licences DESTINATION .)

set(CPACK_GENERATOR ZIP)
set(CPACK_SYSTEM_NAME windows-x64)
set(CPACK_STRIP_FILES ON)
include(CPack)
