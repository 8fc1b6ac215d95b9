/* Python's program, for a python311.dll that came without one. */

#include <windows.h>

int wmain(int count, wchar_t **arguments) {
    typedef int (*Main)(int, wchar_t **);
    const Main run = (Main)(void (*)(void))GetProcAddress(LoadLibraryA("python311.dll"), "Py_Main");
    return run ? run(count, arguments) : 9;
}
