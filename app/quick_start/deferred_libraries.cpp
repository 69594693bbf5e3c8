// The workbook libraries and LAPACK draw in OpenSSL and the Fortran runtime, which take longer to
// load than a small project takes to solve. These stand-ins load them on first use. A function that
// is missing here still works: the linker then makes the program load its library at the start.

#include <dlfcn.h>
#include <xlsxwriter.h>
#include <zip.h>

#include <cstdio>
#include <cstdlib>
#include <tuple>

namespace {

template <typename Function>
struct Signature;

template <typename Returned, typename... Parameters>
struct Signature<Returned(Parameters...)> {
  using Result = Returned;
  template <std::size_t kPosition>
  using Parameter = std::tuple_element_t<kPosition, std::tuple<Parameters...>>;
};

void* load(const char* library, const char* function) {
  void* const handle = dlopen(library, RTLD_LAZY);
  void* const address = handle != nullptr ? dlsym(handle, function) : nullptr;
  if (address == nullptr) {
    std::fprintf(stderr, "error: cannot load %s: %s\n", library, dlerror());
    std::_Exit(EXIT_FAILURE);
  }
  return address;
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DECLARED(name, position) Signature<decltype(name)>::Parameter<position> value##position
#define PASSED(name, position) value##position
#define LIST_1(item, name) item(name, 0)
#define LIST_2(item, name) LIST_1(item, name), item(name, 1)
#define LIST_3(item, name) LIST_2(item, name), item(name, 2)
#define LIST_4(item, name) LIST_3(item, name), item(name, 3)
#define LIST_5(item, name) LIST_4(item, name), item(name, 4)
#define LIST_6(item, name) LIST_5(item, name), item(name, 5)
#define LIST_10(item, name) \
  LIST_6(item, name), item(name, 6), item(name, 7), item(name, 8), item(name, 9)

// Hidden, so that the libraries' calls to their own functions do not come back through here.
#define DEFER(library, name, count)                                                   \
  __asm__(".hidden " #name);                                                          \
  Signature<decltype(name)>::Result name(LIST_##count(DECLARED, name)) {              \
    static const auto real = reinterpret_cast<decltype(&name)>(load(library, #name)); \
    return real(LIST_##count(PASSED, name));                                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

#ifdef CREWLINE_ZIP
DEFER(CREWLINE_ZIP, zip_discard, 1)
DEFER(CREWLINE_ZIP, zip_error_fini, 1)
DEFER(CREWLINE_ZIP, zip_error_init, 1)
DEFER(CREWLINE_ZIP, zip_error_strerror, 1)
DEFER(CREWLINE_ZIP, zip_fclose, 1)
DEFER(CREWLINE_ZIP, zip_file_strerror, 1)
DEFER(CREWLINE_ZIP, zip_fopen_index, 3)
DEFER(CREWLINE_ZIP, zip_fread, 3)
DEFER(CREWLINE_ZIP, zip_name_locate, 3)
DEFER(CREWLINE_ZIP, zip_open_from_source, 3)
DEFER(CREWLINE_ZIP, zip_source_buffer_create, 4)
DEFER(CREWLINE_ZIP, zip_source_free, 1)
DEFER(CREWLINE_ZIP, zip_strerror, 1)
#endif

#ifdef CREWLINE_XLSXWRITER
DEFER(CREWLINE_XLSXWRITER, format_set_bg_color, 2)
DEFER(CREWLINE_XLSXWRITER, format_set_bold, 1)
DEFER(CREWLINE_XLSXWRITER, format_set_bottom, 2)
DEFER(CREWLINE_XLSXWRITER, format_set_num_format, 2)
DEFER(CREWLINE_XLSXWRITER, lxw_strerror, 1)
DEFER(CREWLINE_XLSXWRITER, lxw_workbook_free, 1)
DEFER(CREWLINE_XLSXWRITER, workbook_add_format, 1)
DEFER(CREWLINE_XLSXWRITER, workbook_add_worksheet, 2)
DEFER(CREWLINE_XLSXWRITER, workbook_close, 1)
DEFER(CREWLINE_XLSXWRITER, workbook_new_opt, 2)
DEFER(CREWLINE_XLSXWRITER, worksheet_freeze_panes, 3)
DEFER(CREWLINE_XLSXWRITER, worksheet_set_column, 5)
DEFER(CREWLINE_XLSXWRITER, worksheet_write_number, 5)
DEFER(CREWLINE_XLSXWRITER, worksheet_write_string, 5)
#endif

#ifdef CREWLINE_LAPACK
// As COIN-OR declares them; the last parameter of dgetrs_ is the length of Fortran's string.
extern "C" void dgetrf_(int*, int*, double*, int*, int*, int*);
extern "C" void dgetrs_(char*, const int*, const int*, const double*, const int*, const int*,
                        double*, const int*, int*, int);
DEFER(CREWLINE_LAPACK, dgetrf_, 6)
DEFER(CREWLINE_LAPACK, dgetrs_, 10)
#endif
