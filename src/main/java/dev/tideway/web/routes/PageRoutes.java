package dev.tideway.web.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.message.Topics;
import dev.tideway.web.WebSettings;
import dev.tideway.web.http.AccessControl;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import dev.tideway.web.http.StaticFiles;
import java.util.List;

/** The page itself, which holds no data and needs no token, and what it asks before all else. */
public final class PageRoutes {
  private final StaticFiles assets = new StaticFiles();
  private final AccessControl accessControl;
  private final WebSettings settings;
  private final Topics topics;
  private final boolean takesActions;
  private final long maxForecastBytes;

  public PageRoutes(
      AccessControl accessControl,
      WebSettings settings,
      Topics topics,
      boolean takesActions,
      long maxForecastBytes) {
    this.accessControl = accessControl;
    this.settings = settings;
    this.topics = topics;
    this.takesActions = takesActions;
    this.maxForecastBytes = maxForecastBytes;
  }

  public void addTo(Router router) {
    router
        .add("GET /", Access.PAGE, e -> e.send(assets.own("", "index.html")))
        .add("GET /icon.svg", Access.PAGE, e -> e.send(assets.own("", "icon.svg")))
        .add("GET /lib/*", Access.PAGE, e -> e.send(assets.library(e.subject())))
        .add("GET /api/session", Access.GUEST, e -> e.send(Reply.json(session(e))));
    for (String folder : List.of("css/", "js/", "js/map/", "js/panels/")) {
      router.add("GET /" + folder + "*", Access.PAGE, e -> e.send(assets.own(folder, e.subject())));
    }
  }

  private ObjectNode session(Exchange request) {
    AccessControl.Role role = accessControl.roleOf(request.headers());
    ObjectNode json = ApiJson.object().put("role", ApiJson.name(role));
    if (role == AccessControl.Role.NONE) {
      return json;
    }
    json.put("authenticates", settings.authenticates())
        .put("canAct", takesActions && role == AccessControl.Role.OPERATOR)
        .put("topicPrefix", topics.prefix())
        .put("maxForecastBytes", maxForecastBytes);
    WebSettings.Tiles tiles = settings.tiles();
    if (tiles != null) {
      json.putObject("tiles").put("url", tiles.url()).put("attribution", tiles.attribution());
    }
    ArrayNode formats = json.putArray("formats");
    for (ExportFormat format : ExportFormat.values()) {
      formats
          .addObject()
          .put("name", format.toString())
          .put("fileName", format.fileName())
          .put("maxWaypoints", format.maxWaypoints());
    }
    return json;
  }
}
