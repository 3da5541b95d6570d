/**
 * Reads the tracks of vehicles from CSV, JSON Lines, GPX, NMEA 0183 and gliders' logs and NetCDF
 * files.
 */
@NullMarked
package dev.tideway.format.track;

import org.jspecify.annotations.NullMarked;
