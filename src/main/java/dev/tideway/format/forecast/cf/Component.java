package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A NetCDF variable that is one half of a flow, in its file. */
record Component(NetCdf file, Variable variable, VariableRole role) {
  private static final Pattern PRESSURE_DIMENSION =
      Pattern.compile("(?i)isobaric.*|pressure.*|plev.*|height.*");

  /** The components in a file: those that the settings name, or else all that look like one. */
  static List<Component> in(NetCdf file, ReadSettings settings) {
    List<Component> found = new ArrayList<>();
    List<Variable> variables =
        file.variables().stream().flatMap(v -> DerivedVariables.components(v).stream()).toList();
    String named = settings.variables();
    if (named != null) {
      String[] names = named.split(",", -1);
      for (int k = 0; k < 2; k++) {
        boolean isFirst = k == 0;
        new NetCdf(file.format(), file.attributes(), variables)
            .variable(names[k].strip())
            .filter(v -> !v.isText())
            .ifPresent(v -> found.add(chosen(file, v, isFirst)));
      }
    }
    // The settings may serve many files, and a wind's file does not have a current's variables.
    if (found.isEmpty()) {
      for (Variable variable : variables) {
        // WRF's U and V are the wind on the model's levels, where an ocean model's are its current.
        boolean isAloft =
            variable.dimensions().contains("bottom_top") && variable.name().matches("[UV]");
        VariableRole.of(variable)
            .ifPresent(
                role -> found.add(new Component(file, variable, isAloft ? role.aloft() : role)));
      }
    }
    return found;
  }

  /** The dimension along which it has several members of an ensemble, if any. */
  Optional<String> ensembleDimension() {
    return variable.dimensions().stream()
        .filter(name -> VerticalAxis.ENSEMBLE.matcher(name).matches() && variable.length(name) > 1)
        .findFirst();
  }

  Component member(String dimension, int index) {
    return new Component(file, DerivedVariables.narrowed(variable, dimension, index), role);
  }

  private static Component chosen(NetCdf file, Variable variable, boolean isFirst) {
    VariableRole seen =
        VariableRole.of(variable)
            .orElse(new VariableRole(isFirst, VariableRole.Form.COMPONENTS, null, null, 0));
    return new Component(
        file, variable, new VariableRole(isFirst, seen.form(), seen.medium(), seen.axes(), 0));
  }

  boolean isOfWrf() {
    return variable.dimensions().stream().anyMatch(name -> name.startsWith("west_east"));
  }

  String name() {
    return variable.name();
  }

  /** What the file says that it is a flow of, if anything. */
  Optional<Medium> statedMedium() {
    if (role.medium() != null) {
      return Optional.of(role.medium());
    }
    if (isOfWrf()
        || variable.dimensions().stream()
            .anyMatch(name -> PRESSURE_DIMENSION.matcher(name).matches())) {
      return Optional.of(Medium.AIR);
    }
    boolean isOceanModel =
        variable.dimensions().stream()
            .anyMatch(name -> name.matches("(?i)depth.*|s_rho|xi_u|eta_v|ocean_time|siglay"));
    return isOceanModel ? Optional.of(Medium.WATER) : Optional.empty();
  }

  /** Its medium: the settings decide where the file does not, and otherwise it is water. */
  Medium medium(ReadSettings settings) {
    return statedMedium().orElse(Objects.requireNonNullElse(settings.medium(), Medium.WATER));
  }

  /** What its values are multiplied by to give m/s. */
  double toMps(ReadSettings settings, FlowBuilder builder) {
    String units = units(settings);
    if (units.isEmpty()) {
      builder.assumeScale("the components have no units, so m/s is assumed");
      return 1;
    }
    return SpeedUnits.toMps(units)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has the units %s, which are not those of a speed; give the right ones with --forecast-units"
                        .formatted(name(), Text.quote(units))));
  }

  /** Its units as the settings, its attributes or the end of its long name give them; or empty. */
  String units(ReadSettings settings) {
    Attributes attributes = variable.attributes();
    String described = attributes.text("long_name");
    String inBrackets =
        described
            .substring(Math.max(described.lastIndexOf('('), described.lastIndexOf('[')) + 1)
            .replaceFirst("[)\\]]$", "");
    return Stream.of(
            Objects.requireNonNullElse(settings.units(), ""),
            attributes.text("units"),
            attributes.text("unit"),
            SpeedUnits.toMps(inBrackets).isPresent() ? inBrackets : "")
        .filter(units -> !units.isEmpty())
        .findFirst()
        .orElse("");
  }
}
