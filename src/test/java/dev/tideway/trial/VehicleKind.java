package dev.tideway.trial;

import dev.tideway.sim.Report;

/** The trial's vehicles, and how a pilot would task each. */
enum VehicleKind {
  SLOCUM(0.3, 4, Report.FLOW, 1000, 3000, "'format': 'slocum'"),
  SEAGLIDER(0.25, 6, Report.FLOW, 1500, 4000, "'format': 'seaglider'"),
  /** It reckons its way under water, as a Slocum does. */
  AUV(0.7, 4, Report.MOTION, 1000, 2000, "'format': 'csv', 'steering': 'corrected'"),
  /** A boat whose autopilot holds a track. */
  AUTOPILOT(1, 6, Report.POSITION, 300, 500, "'format': 'mavlink'"),
  /** A boat that looks its heading up in the policy. */
  BOAT(1, 6, Report.MOTION, 300, 500, null);

  final double speedMps;
  final int callEveryH;
  final Report report;

  /** Of a goal, a station or a line. */
  final double radiusM;

  /** No goal, station or line is put nearer to a shore. The way between them is the planner's. */
  final double offingM;

  private final String orders;

  VehicleKind(
      double speedMps,
      int callEveryH,
      Report report,
      double radiusM,
      double offingM,
      String orders) {
    this.speedMps = speedMps;
    this.callEveryH = callEveryH;
    this.report = report;
    this.radiusM = radiusM;
    this.offingM = offingM;
    this.orders = orders;
  }

  /** In ten vehicles, six are gliders. */
  static VehicleKind of(int number) {
    int place = number % 10;
    return place < 6 ? values()[place % 2] : place < 8 ? AUV : values()[place - 5];
  }

  /** A mission as a pilot would write it, with no word on uncertainty or clearance. */
  String mission(String objective) {
    String wish =
        orders == null
            ? ""
            : ", 'orders': {%s, 'refreshS': %d}".formatted(orders, 3600 * callEveryH);
    return ("{" + objective + ", 'speedMps': " + speedMps + wish + "}").replace('\'', '"');
  }
}
