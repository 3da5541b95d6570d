package dev.tideway.web;

import static dev.tideway.link.glider.GliderPrints.append;
import static dev.tideway.link.glider.GliderPrints.slocumBlock;
import static dev.tideway.link.glider.GliderPrints.slocumTransfer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.link.ShoreStation;
import dev.tideway.cli.link.ShoreStation.RunningLink;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinksPanelTest {
  private static final Instant T0 = Instant.parse("2025-01-26T00:00:00Z");
  private static final Position HOME = new Position(-35, -80);

  @Test
  void aPilotApprovesOrdersSeesThemBesideTheNextAndHearsWhenTheLinkStops(@TempDir Path folder)
      throws Exception {
    Path log = folder.resolve("logs/ada.log");
    Path file = folder.resolve("to-glider/goto_l10.ma");
    append(log, slocumBlock("ada", T0, HOME.moved(-12_000, 0), Velocity.ZERO));
    try (ShoreStation shore = new ShoreStation(folder);
        Browser browser = new Browser(folder)) {
      shore.assign("ada", "slocum", HOME, T0);
      browser.open(shore.dashboard(), 1400, 860);
      try (RunningLink ignored = shore.link("slocum", "--folder", folder, "--name", "dock")) {
        browser.click("#links-banner button");
        browser.find("#orders-by").sendKeys("<i>watch</i>");
        browser.eventually(() -> assertThat(browser.find("#orders-approve").isEnabled()).isTrue());
        assertThat(file).doesNotExist();
        browser.click("#orders-approve");
        browser.eventually(
            () -> assertThat(browser.text("#orders .sent")).contains("<i>watch</i>"));

        append(log, slocumTransfer("ada", "goto_l10.ma", Files.size(file)));
        append(
            log, slocumBlock("ada", T0.plusSeconds(10_800), HOME.moved(-9000, 500), Velocity.ZERO));
        browser.eventually(
            () ->
                assertThat(browser.texts("#orders h3"))
                    .containsExactly("In force", "Waiting for approval"));
        browser.eventually(
            () -> assertThat(browser.paint("orders", "#f0e442").pixels()).isPositive());

        browser.click("#orders-decline");
        browser.eventually(
            () -> assertThat(browser.texts("#orders h3")).containsExactly("In force"));
        assertThat(file).doesNotExist();
        browser.click("#tab-links");
        assertThat(browser.text("#links")).contains("dock", "Online", "On approval", "Delivered");
      }
      browser.eventually(
          () -> assertThat(browser.text("#links-banner")).contains("“dock” is offline"));
      assertThat(browser.leave()).isEmpty();
    }
  }
}
