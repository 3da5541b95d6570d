package dev.tideway.mqtt;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.jspecify.annotations.Nullable;

/** TLS from the PEM files that OpenSSL, certbot and Mosquitto use. */
public final class Certificates {
  private static final int MAX_BYTES = 4 << 20;

  /** A certificate, followed in its file by any intermediate ones, and its private key. */
  public record Identity(Path certFile, Path keyFile) {}

  private Certificates() {}

  /**
   * TLS for a client.
   *
   * @param caFile the authorities to trust; null for those that the JDK trusts
   * @param identity what to show a broker that asks for a client certificate
   */
  public static SSLContext client(@Nullable Path caFile, @Nullable Identity identity)
      throws IOException {
    try {
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(caFile == null ? null : authorities(caFile));
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      char[] inMemoryOnly = {};
      keys.init(identity == null ? emptyStore() : store(identity, inMemoryOnly), inMemoryOnly);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new BadInputException("TLS cannot be set up: " + e.getMessage(), e);
    }
  }

  /** TLS for a server that asks its clients for no certificate. */
  @Internal
  public static SSLContext server(Identity identity) throws IOException {
    return client(null, identity);
  }

  @Internal
  public static KeyStore store(Identity identity, char[] password)
      throws IOException, GeneralSecurityException {
    List<X509Certificate> chain = certificates(identity.certFile());
    PrivateKey key = privateKey(identity.keyFile());
    if (!belongTogether(key, chain.get(0))) {
      throw new BadInputException(
          "%s is not the key of the first certificate in %s"
              .formatted(identity.keyFile(), identity.certFile()));
    }
    KeyStore store = emptyStore();
    store.setKeyEntry("tideway", key, password, chain.toArray(X509Certificate[]::new));
    return store;
  }

  private static KeyStore authorities(Path file) throws IOException, GeneralSecurityException {
    KeyStore store = emptyStore();
    for (X509Certificate certificate : certificates(file)) {
      store.setCertificateEntry("authority-" + store.size(), certificate);
    }
    return store;
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }

  private static List<X509Certificate> certificates(Path file)
      throws IOException, GeneralSecurityException {
    List<X509Certificate> certificates = new ArrayList<>();
    for (Object block : blocks(file)) {
      if (block instanceof X509CertificateHolder holder) {
        certificates.add(new JcaX509CertificateConverter().getCertificate(holder));
      }
    }
    if (certificates.isEmpty()) {
      throw new BadInputException(file + " holds no PEM certificate (BEGIN CERTIFICATE)");
    }
    return certificates;
  }

  private static PrivateKey privateKey(Path file) throws IOException {
    for (Object block : blocks(file)) {
      if (block instanceof PEMEncryptedKeyPair || block instanceof PKCS8EncryptedPrivateKeyInfo) {
        throw new BadInputException(
            file + " is locked with a passphrase; 'openssl pkey -in KEY -out NEW' removes it");
      }
      Object key = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
      if (key instanceof PrivateKeyInfo info) {
        return new JcaPEMKeyConverter().getPrivateKey(info);
      }
    }
    throw new BadInputException(file + " holds no PEM private key (BEGIN PRIVATE KEY)");
  }

  private static boolean belongTogether(PrivateKey key, X509Certificate certificate) {
    String algorithm =
        switch (key.getAlgorithm()) {
          case "RSA" -> "SHA256withRSA";
          case "EC" -> "SHA256withECDSA";
          default -> key.getAlgorithm();
        };
    try {
      Signature signature = Signature.getInstance(algorithm);
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private static List<Object> blocks(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new BadInputException(file + " is over the limit of 4 MiB for a PEM file");
    }
    String text = Text.decode(Files.readAllBytes(file));
    List<Object> blocks = new ArrayList<>();
    try (PEMParser parser = new PEMParser(new StringReader(text))) {
      for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
        blocks.add(block);
      }
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(file + " is not a whole, valid PEM file", e);
    }
    return blocks;
  }
}
