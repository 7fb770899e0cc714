package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** The report, in a browser. */
class ReportTest {
  private static ChromeDriver browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.ALL);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Tool.require("chromium").program().toFile())
            .addArguments(
                "--headless",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--window-size=1100,900",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost");
    options.setCapability("goog:loggingPrefs", logs);
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Tool.require("chromedriver").program().toFile())
                .build(),
            options);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.quit();
    }
  }

  private void open(CheckedFilter filter) {
    Path page = folder.resolve("report.html");
    Compiler.report(filter, page, step -> {});
    assertThat(page).content().doesNotContain("http", "NaN", "Infinity");
    browser.get(page.toUri().toString());
    for (WebElement figure : browser.findElements(By.tagName("figure"))) {
      hover(figure.getDomAttribute("id"), 0);
    }
    assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
  }

  /** The tip, with the pointer this share of a plot's width from its middle. */
  private static String hover(String chart, double share) {
    WebElement frame = browser.findElement(By.cssSelector("#" + chart + " .frame"));
    browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", frame);
    new Actions(browser, Duration.ZERO)
        .moveToElement(frame, (int) Math.round(share * frame.getSize().getWidth()), 0)
        .perform();
    return text("#tip");
  }

  private static String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  @Test
  void showsTheVerdictFirstAndValuesOnHover() {
    open(Examples.check("imu"));
    assertThat(text("body"))
        .startsWith("PASS imu")
        .contains(
            "Pass band",
            "Group delay",
            "Poles and zeros",
            "Step response",
            "Word-length sweep",
            "Headroom",
            "Coefficients",
            "frequency (Hz)");
    // A Butterworth filter is 3.01 dB down at its cutoff, 80 Hz of 500.
    Matcher tip =
        Pattern.compile("([\\d.]+) Hz\nideal: (\\S+) dB\nquantized: (\\S+) dB")
            .matcher(hover("magnitude", 80.0 / 500 - 0.5));
    assertThat(tip.matches()).isTrue();
    assertThat(Double.parseDouble(tip.group(1))).isCloseTo(80, within(1.0));
    assertThat(Double.parseDouble(tip.group(3))).isCloseTo(-3.01, within(0.15));
    assertThat(hover("roots", -0.45)).contains("quantized zero: -1 + 0j");
  }

  @Test
  void aLowCutoffGetsALogAxisAndAZoom() {
    open(Examples.check("subwoofer", "design.order=2", "arithmetic.format=float64"));
    assertThat(text("#magnitude")).contains("100", "1k", "10k");
    assertThat(text("#zoom h2")).isEqualTo("Near z = 1");
  }

  @Test
  void aVerySlowFilterIsShownUntilItSettles() {
    open(Examples.check("10-hz-at-125-mhz", "arithmetic.output_unsigned=true"));
    assertThat(text("#magnitude")).contains("10M");
    assertThat(text("#step")).contains("the first 2048 samples of every", "the code 8192");
    // The step response of this Butterworth filter peaks at 1 + exp(-pi), after 70.7 of the 90 ms.
    assertThat(hover("step", 70.7 / 90 - 0.5)).contains("quantized: 1.04");
    assertThat(text("#sweep")).contains("first meets", "state-variable");
    assertThat(text("section.long")).contains("state-variable filter").doesNotContain("b0");
  }

  @Test
  void aControllerShowsItsLoop() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("pi.toml"),
            """
    sample_rate = 1000
    [design]
    type = "pid"
    kp = 0.5
    ki = 50
    [plant]
    numerator = [100]
    denominator = [1, 100]
    delay = 0.5
    """);
    open(Compiler.check(Compiler.read(file, List.of())));
    // The zero cancels the plant's pole. That leaves 50 / s, and a sample of lag with the hold.
    assertThat(text("#loopPhase")).contains("phase margin is 87.1", "at 7.9");
    assertThat(text("#roots .legend")).contains("integrator").doesNotContain("unstable");
    assertThat(hover("loopStep", 0.45)).contains("bit-exact: 0.49");
  }

  @Test
  void aMaskIsDrawn() {
    open(Examples.check("textbook"));
    assertThat(browser.findElements(By.cssSelector("#magnitude .mask"))).hasSize(3);
  }

  @Test
  void anUnstableFilterWithAnOddNameIsShownAsItIs() {
    String name = "<img src=x onerror=alert(1)></title>&amp;";
    open(
        Compiler.check(
            Compiler.read(Checkout.file("examples/audit/audit.toml"), List.of("name=" + name))));
    assertThat(text("h1")).isEqualTo("FAIL " + name);
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(text("header")).contains("outside the unit circle");
    assertThat(text("#roots .legend")).contains("unstable pole");
  }
}
