package tauflow.service.dashboard;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.openqa.selenium.Alert;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;
import tauflow.service.Served;

/** Headless Chromium, with its driver, as found on PATH. Selenium downloads nothing. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    Browser(Path downloads) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium().orElseThrow())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage")
                .setExperimentalOption(
                        "prefs",
                        Map.of(
                                "download.default_directory",
                                downloads.toString(),
                                "profile.default_content_setting_values.automatic_downloads",
                                1));
        // The only certificate that a test meets is the one that it made for its own proxy.
        options.setAcceptInsecureCerts(true);
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver").orElseThrow())
                        .build(),
                options);
    }

    static boolean installed() {
        return chromium().isPresent() && onPath("chromedriver").isPresent();
    }

    private static Optional<File> chromium() {
        return onPath("chromium").or(() -> onPath("chromium-browser"));
    }

    static Optional<File> onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst();
    }

    void open(String url, int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        driver.get(url);
    }

    WebElement find(String selector) {
        await(() -> count(selector) > 0, selector);
        return driver.findElement(By.cssSelector(selector));
    }

    WebElement focused() {
        return driver.switchTo().activeElement();
    }

    Alert alert() {
        return new WebDriverWait(driver, Served.PATIENCE).until(ExpectedConditions.alertIsPresent());
    }

    /** Looks at the tab that the page has opened, and closes it. */
    void inNewTab(Runnable look) {
        String first = driver.getWindowHandle();
        await(() -> driver.getWindowHandles().size() == 2, "a new tab");
        driver.getWindowHandles().stream().filter(tab -> !tab.equals(first)).forEach(driver.switchTo()::window);
        try {
            look.run();
        } finally {
            driver.close();
            driver.switchTo().window(first);
        }
    }

    int count(String selector) {
        return driver.findElements(By.cssSelector(selector)).size();
    }

    /** The text of every match, read in one step so that no redraw comes between. */
    String text(String selector) {
        return (String) driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join('\\n')", selector);
    }

    void awaitText(String selector, String part) {
        await(() -> text(selector).contains(part), part + " in " + selector);
    }

    void await(BooleanSupplier condition, String what) {
        new WebDriverWait(driver, Served.PATIENCE, Duration.ofMillis(100))
                .ignoring(StaleElementReferenceException.class)
                .withMessage(
                        () -> what + "; the page has: " + text("#connection, #empty, #head, [role=alert]") + faults())
                .until(page -> condition.getAsBoolean());
    }

    /** Scrolls to a plot, which is when it is drawn, and returns its area. */
    WebElement draw(String plot) {
        String area = "[data-plot=" + plot + "] .area";
        driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", find(area));
        find(area + " svg path");
        return find(area);
    }

    boolean scrollsSideways() {
        return (Boolean) driver.executeScript(
                "return document.documentElement.scrollWidth > document.documentElement.clientWidth");
    }

    /** What the console has reported since last asked, apart from requests that the test made fail. */
    List<String> faults() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("Failed to load resource"))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
