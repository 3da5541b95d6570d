package dev.tideway.mqtt;

import dev.tideway.Internal;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A salted PBKDF2 hash of a password, written as {@code $pbkdf2-sha512$ROUNDS$SALT$HASH}. */
public final class PasswordHash {
  /** Slow enough to hinder the guessing of a password that a person chose. */
  private static final int ROUNDS_IF_CHOSEN = 210_000;

  /** 144 random bits cannot be guessed, and a whole fleet may be connecting at once. */
  private static final int ROUNDS_IF_RANDOM = 1_000;

  private static final int RANDOM_BYTES = 18;
  private static final int HASH_BITS = 384;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Pattern WRITTEN =
      Pattern.compile("\\$pbkdf2-sha512\\$([1-9]\\d{0,6})\\$([\\w-]{24})\\$([\\w-]{64})");

  private final int rounds;
  private final byte[] salt;
  private final byte[] hash;

  private PasswordHash(int rounds, byte[] salt, byte[] hash) {
    this.rounds = rounds;
    this.salt = salt;
    this.hash = hash;
  }

  public static PasswordHash ofChosen(String password) {
    return of(password, ROUNDS_IF_CHOSEN);
  }

  /** For a password from {@link #randomPassword()} only. */
  public static PasswordHash ofRandom(String password) {
    return of(password, ROUNDS_IF_RANDOM);
  }

  /** Has no dash in front, which a program would take for a flag. */
  public static String randomPassword() {
    return "t" + encode(randomBytes());
  }

  static Optional<PasswordHash> parse(String text) {
    Matcher parts = WRITTEN.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    Base64.Decoder base64 = Base64.getUrlDecoder();
    return Optional.of(
        new PasswordHash(
            Integer.parseInt(parts.group(1)),
            base64.decode(parts.group(2)),
            base64.decode(parts.group(3))));
  }

  @Internal
  public boolean matches(String password) {
    return MessageDigest.isEqual(hash, derive(password, salt, rounds));
  }

  private static PasswordHash of(String password, int rounds) {
    byte[] salt = randomBytes();
    return new PasswordHash(rounds, salt, derive(password, salt, rounds));
  }

  private static byte[] derive(String password, byte[] salt, int rounds) {
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
          .generateSecret(new PBEKeySpec(password.toCharArray(), salt, rounds, HASH_BITS))
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK has no PBKDF2", e);
    }
  }

  private static byte[] randomBytes() {
    byte[] bytes = new byte[RANDOM_BYTES];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().encodeToString(bytes);
  }

  String written() {
    return "$pbkdf2-sha512$" + rounds + "$" + encode(salt) + "$" + encode(hash);
  }
}
