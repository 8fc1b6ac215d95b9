/* Installed under each object's name, so that [foldless/Name~] loads the library with no
 * [declare]. Pd calls "setup" in a file that has no setup function of its own name.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#include "m_pd.h"

/* Pd exports this, but declares it in a header that is not always installed. */
EXTERN int sys_load_lib(t_canvas *canvas, const char *name);

#ifdef _WIN32
__declspec(dllexport)
#endif
void setup(void) {
    if (!sys_load_lib(canvas_getcurrent(), "foldless")) {
        pd_error(0, "foldless: the library is not in Pd's search path");
    }
}
