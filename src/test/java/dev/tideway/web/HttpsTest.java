package dev.tideway.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Settings;
import dev.tideway.mqtt.Certificates;
import dev.tideway.testing.CertificateAuthority;
import java.net.Proxy;
import java.nio.file.Path;
import javax.net.ssl.HttpsURLConnection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpsTest {
  private static final Configuration ANY_PORT = Configuration.DEFAULT.with(Settings.HTTP_PORT, 0);

  @TempDir Path folder;

  @Test
  void withACertificateThePortSpeaksOnlyHttps() throws Exception {
    CertificateAuthority authority = new CertificateAuthority(folder);
    Certificates.Identity identity = authority.issue("server", "127.0.0.1");
    Configuration config =
        ANY_PORT
            .with(Settings.HTTP_CERT_FILE, identity.certFile())
            .with(Settings.HTTP_KEY_FILE, identity.keyFile());
    try (WebServer web = Network.webServer(config).start()) {
      var request =
          (HttpsURLConnection) web.url().resolve("/health").toURL().openConnection(Proxy.NO_PROXY);
      request.setSSLSocketFactory(Certificates.client(authority.caFile, null).getSocketFactory());

      assertThat(request.getResponseCode()).isEqualTo(200);
      request.disconnect();
      assertThatThrownBy(() -> new Http(web.port()).get("/health"))
          .hasMessageContaining("Connection");
    }
  }

  @Test
  void aCertificateWithoutItsKeyIsRefused() {
    assertThatThrownBy(() -> Network.webServer(ANY_PORT.with(Settings.HTTP_CERT_FILE, folder)))
        .hasMessageContaining("set both http.certFile and http.keyFile");
  }
}
