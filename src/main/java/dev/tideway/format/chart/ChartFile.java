package dev.tideway.format.chart;

import dev.tideway.chart.ChartLayer;
import dev.tideway.geo.Zone;
import java.util.List;

/**
 * What was read from one chart.
 *
 * @param name the file's name and the start of its SHA-256, by which a recording knows it
 * @param format for a person
 * @param notes how it was understood, for a person
 * @param warnings what had to be assumed
 */
public record ChartFile(
    String name,
    String format,
    List<ChartLayer> layers,
    List<Zone> zones,
    List<String> notes,
    List<String> warnings) {}
