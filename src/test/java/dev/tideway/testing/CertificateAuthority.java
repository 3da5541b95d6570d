package dev.tideway.testing;

import dev.tideway.mqtt.Certificates.Identity;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate authority that lasts for one test. */
public final class CertificateAuthority {
  private final Path folder;
  private final KeyPair authority;
  public final Path caFile;

  public CertificateAuthority(Path folder) throws Exception {
    this.folder = Files.createTempDirectory(folder, "pki");
    authority = keys();
    caFile = certify("authority", authority, null);
  }

  /** A certificate for one numeric address. */
  public Identity issue(String name, String address) throws Exception {
    KeyPair keys = keys();
    return new Identity(
        certify(name, keys, address),
        write(name + ".key", new JcaPKCS8Generator(keys.getPrivate(), null).generate()));
  }

  private Path certify(String name, KeyPair keys, String address)
      throws IOException, OperatorCreationException {
    Instant now = Instant.now();
    var builder =
        new JcaX509v3CertificateBuilder(
            new X500Name("CN=authority"),
            BigInteger.valueOf(name.hashCode()).abs(),
            Date.from(now.minus(Duration.ofDays(1))),
            Date.from(now.plus(Duration.ofDays(1))),
            new X500Name("CN=" + name),
            keys.getPublic());
    builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(address == null));
    if (address != null) {
      GeneralName ip = new GeneralName(GeneralName.iPAddress, address);
      builder.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(ip));
    }
    var signer = new JcaContentSignerBuilder("SHA256withECDSA").build(authority.getPrivate());
    return write(name + ".pem", builder.build(signer));
  }

  private Path write(String name, Object content) throws IOException {
    try (JcaPEMWriter out = new JcaPEMWriter(Files.newBufferedWriter(folder.resolve(name)))) {
      out.writeObject(content);
    }
    return folder.resolve(name);
  }

  private static KeyPair keys() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256);
    return generator.generateKeyPair();
  }
}
