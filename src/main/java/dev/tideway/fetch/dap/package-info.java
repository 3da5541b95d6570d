/** OPeNDAP's protocol DAP2, as THREDDS, ERDDAP and Hyrax serve it. */
@Internal
@NullMarked
package dev.tideway.fetch.dap;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
