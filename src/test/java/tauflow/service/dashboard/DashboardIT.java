package tauflow.service.dashboard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static tauflow.report.Summaries.TAG;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.print.PrintOptions;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cli.Main;
import tauflow.messaging.Connection;
import tauflow.report.Contents;
import tauflow.report.Report;
import tauflow.report.Summaries;
import tauflow.service.HttpSettings;
import tauflow.service.Options;
import tauflow.service.Role;
import tauflow.service.Served;
import tauflow.service.TestKafka;
import tauflow.service.UploadFolder;
import tauflow.service.board.Registry;
import tauflow.synthetic.Variation;

/** The dashboard and the report, in a real browser against real services. */
class DashboardIT {
    private static final int DESKTOP = 1280;
    private static final int PHONE = 360;
    private static final String SAMPLING =
            "sampling: {chains: 2, burn_in: 20, draws: 40, thin: 1, pseudo_people: 512}\n";

    @TempDir
    static Path folder;

    private static Browser browser;
    private static Connection kafka;
    private static Served served;

    @BeforeEach
    void start() {
        // Here, and not before all, so that each test is counted as skipped.
        assumeTrue(Browser.installed(), "chromium and chromedriver are not on PATH");
        if (browser == null) {
            browser = new Browser(folder);
            kafka = TestKafka.fresh(1);
            served = Served.of(kafka, Role.values());
        }
    }

    @AfterEach
    void leaveNoFaultInTheConsole() {
        if (browser != null) {
            browser.driver.get("about:blank");
            assertThat(browser.faults()).isEmpty();
        }
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
            served.close();
        }
    }

    @Test
    void followsDrawsAsTheyArriveAndShowsNoResultOnceCancelled() throws IOException {
        Path analysis = write("endless", "", "");
        served.submit(analysis, "sampling.draws=200000", "sampling.thin=20", "sampling.chains=1");
        browser.open(served.url() + "/?analysis=endless", DESKTOP);

        browser.awaitText(".tiles.provisional", "Effect, τ, provisional");
        String progress = browser.text(".stage");
        browser.await(() -> !browser.text(".stage").equals(progress), "more draws");
        browser.draw("settling");
        assertThat(browser.text(".stage")).contains("Burn-in", "of 200,000");
        assertThat(browser.text("[data-plot=posterior] strong")).startsWith("Provisional");
        assertThat(browser.find("#download-draws").isDisplayed()).isFalse();
        assertThat(browser.find("#download-estimates").isDisplayed()).isFalse();

        confirm("#cancel");
        browser.awaitText("#head", "This version was cancelled. It has no result.");
        browser.await(() -> browser.count(".tiles, [data-plot=settling], [data-plot=posterior]") == 0, "no estimates");

        confirm("#delete");
        browser.await(() -> !browser.text("#analyses, #head").contains("endless"), "the analysis to go");
        assertThat(served.bean(Registry.class).names()).doesNotContain("endless");
    }

    @Test
    void uploadsAnAnalysisAndThenAWave() throws IOException {
        Path analysis = write("growing", "", "");
        List<String> rows = Files.readAllLines(folder.resolve("growing.csv"));
        Predicate<String> last = row -> row.matches("\\d+,3,.*");
        Path early = Files.write(
                folder.resolve("early.csv"), rows.stream().filter(last.negate()).toList());
        Path late = Files.write(
                folder.resolve("late.csv"),
                rows.stream().filter(last.or(rows.get(0)::equals)).toList());
        browser.open(served.url(), DESKTOP);
        browser.await(() -> browser.find("#new-analysis").isDisplayed(), "the button");
        browser.find("#new-analysis").sendKeys(Keys.ENTER);
        browser.find("#analysis-dialog [name=analysis]").sendKeys(analysis.toString());
        browser.await(() -> "growing".equals(browser.find("[name=name]").getDomProperty("value")), "the file's name");
        send("#analysis-dialog", Files.writeString(folder.resolve("empty.csv"), ""));
        browser.awaitText("#analysis-dialog [role=alert]", "empty.csv is empty");
        Path wrong = Files.writeString(folder.resolve("wrong.csv"), "id,wave\n1,0\n");
        send("#analysis-dialog", wrong);
        browser.awaitText("#analysis-dialog [role=alert]", "memory");
        Files.setLastModifiedTime(
                Files.write(wrong, rows), FileTime.from(Instant.now().plusSeconds(5)));
        browser.find("#analysis-dialog .primary").sendKeys(Keys.ENTER);
        browser.awaitText("#analysis-dialog [role=alert]", "wrong.csv has changed since it was chosen");
        assertThat(browser.focused()).isEqualTo(browser.find("#analysis-dialog .primary"));
        send("#analysis-dialog", early);
        browser.awaitText("#head .title", "growingVersion 1, complete");

        browser.find("#new-analysis").sendKeys(Keys.ENTER);
        assertThat(List.of("name", "analysis", "data"))
                .allMatch(name -> ""
                        .equals(browser.find("#analysis-dialog [name=" + name + "]")
                                .getDomProperty("value")));
        browser.find("#analysis-dialog [name=analysis]").sendKeys(analysis.toString());
        browser.await(() -> "growing".equals(browser.find("[name=name]").getDomProperty("value")), "the file's name");
        send("#analysis-dialog", early);
        assertThat(browser.alert().getText()).contains("growing exists");
        browser.alert().dismiss();
        browser.awaitText("#analysis-dialog [role=alert]", "Choose another name");
        browser.focused().sendKeys(Keys.ESCAPE);
        browser.await(() -> browser.focused().equals(browser.find("#new-analysis")), "the focus to return");

        browser.find("#add-wave").click();
        browser.driver.executeScript("scrollTo(0, 1500)");
        send("#wave-dialog", late);
        browser.await(
                () -> browser.focused().equals(browser.find("#results"))
                        && Long.valueOf(0).equals(browser.driver.executeScript("return scrollY")),
                "the top of the results");
        browser.awaitText("#head .title", "Version 2, complete");
        browser.draw("versions");
        assertThat(browser.text("#versions tr:first-child"))
                .contains("add-wave late.csv by dashboard", "rows added", "sds from version 1");
        JsonNode summary = summary("growing");
        assertThat(browser.text(".answer")).isEqualTo(summary.get("answer").asText());
        browser.awaitText("#analyses [aria-current]", "τ " + browser.text(".tiles div:first-child .value") + " (");

        browser.find("#versions tr:last-child a").sendKeys(Keys.ENTER);
        browser.awaitText("#head .title", "Version 1, complete");
        String first = browser.text(".answer");
        browser.find("#outdated a").sendKeys(Keys.ENTER);
        browser.awaitText("#head .title", "Version 2, complete");

        served.whileWorkersAreHeld(2, () -> {
            confirm("#undo");
            browser.awaitText("#message", "The upload of late.csv is taken back");
            browser.awaitText("#newer", "Version 3 is running");
            assertThat(browser.text("#head .title")).contains("Version 2, complete");
        });
        browser.awaitText("#head .title", "Version 3, complete");
        assertThat(browser.text(".answer")).isEqualTo(first);
        assertThat(browser.find("#undo").isDisplayed()).isFalse();
    }

    @Test
    void goesFromBareTablesToAnAnswerByKeyboardOnAPhoneAndThenChangesIt() throws IOException {
        StringBuilder people = new StringBuilder("id,age,arm," + TAG + "\n");
        StringBuilder visits = new StringBuilder("id,week,score\n");
        for (int id = 1; id <= 80; id++) {
            people.append(id + "," + (40 + id * 7 % 23) + "," + (id % 2 == 0 ? "A," : "B,") + id * 13 % 17 + "\n");
            visits.append(id + ",0," + (20 + id % 9) + "\n" + id + ",6," + (20 + id % 9 + id % 7 / 3.0 - 5 * (id % 2))
                    + "\n");
        }
        Path first = Files.writeString(folder.resolve("bare.csv"), people);
        Path second = Files.writeString(folder.resolve("visits.csv"), visits);
        browser.open(served.url(), PHONE);
        browser.await(() -> browser.find("#new-analysis").isDisplayed(), "the button");
        browser.find("#new-analysis").sendKeys(Keys.ENTER);
        browser.find("#analysis-dialog [name=data]").sendKeys(first + "\n" + second);
        browser.find("[data-question=exposure] select").sendKeys("arm", Keys.ENTER);
        answer("outcome", Keys.ENTER);
        browser.find("[data-question=reference].open");
        browser.find("#analysis-dialog .primary").sendKeys(Keys.ENTER);
        browser.awaitText("#analysis-dialog [role=alert]", "Confirm each marked question");
        browser.find("[data-question=reference] select").sendKeys("A", Keys.ENTER);
        answer("covariates", Keys.TAB, Keys.SPACE, Keys.ENTER);
        browser.awaitText("#preview", "Analysed80");
        assertThat(browser.text("#preview, #questions")).contains("A (reference)", TAG);
        assertThat(browser.count("img")).isZero();
        assertThat(
                        browser.driver.executeScript(
                                "const form = document.querySelector('dialog[open]'); return form.scrollWidth <= form.clientWidth"))
                .isEqualTo(true);
        assertThat(browser.find("#preview td").getCssValue("overflow-wrap"))
                .as("a count is never broken across lines")
                .isNotEqualTo("anywhere");
        assertThat(served.bean(Registry.class).names()).doesNotContain("bare");
        assertThat(served.bean(UploadFolder.class).path()).isDirectoryNotContaining("glob:**/upload*");

        browser.find("#save-analysis").sendKeys(Keys.ENTER);
        Path saved = folder.resolve("bare.yaml");
        browser.await(() -> saved.toFile().length() > 0, "the analysis file");
        browser.find("#analysis-dialog .primary").sendKeys(Keys.ENTER);
        browser.awaitText("#head .title", "bareVersion 1, complete");
        assertThat(summary("bare").at("/tau/mean").asDouble()).isCloseTo(-5, within(0.5));
        Analysis analysis = AnalysisFile.read(saved, List.of());
        assertThat(analysis.rules().columns().baseline()).containsExactly("age", TAG);
        Path results = folder.resolve("bare-results");
        assertThat(Main.execute("run", saved.toString(), "--out", results.toString()))
                .isZero();
        assertThat(results.resolve("draws.csv")).hasContent(served.get("/analyses/bare/versions/1/draws.csv"));

        browser.find("#change").sendKeys(Keys.ENTER);
        browser.find("#analysis-dialog[open] [name=setting-baseline]").sendKeys(Keys.chord(Keys.CONTROL, "a"), "age");
        browser.find("#settings details:has([name=setting-draws]) summary").sendKeys(Keys.ENTER);
        browser.find("[name=setting-draws]").sendKeys(Keys.chord(Keys.CONTROL, "a"), "40");
        browser.find("[name='setting-Another setting']").sendKeys("waves.unit", Keys.TAB, "fortnight");
        browser.driver.executeScript("""
                const dataTransfer = new DataTransfer();
                [...arguments].forEach((text, k) => dataTransfer.items.add(new File([text], k + ".csv")));
                document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));""", people.toString(), visits.toString());
        browser.find("#check-analysis").sendKeys(Keys.ENTER);
        browser.awaitText("#preview", "Analysed80");
        browser.find("#analysis-dialog .primary").sendKeys(Keys.ENTER);
        browser.awaitText("#head .title", "Version 2, complete");
        ObjectNode expected = summary("bare", 1).at("/provenance/settings").deepCopy();
        expected.withObject("/columns").putArray("baseline").add("age");
        expected.withObject("/sampling").put("draws", 40);
        expected.withObject("/waves").put("unit", "fortnight");
        assertThat(summary("bare").at("/provenance/settings")).isEqualTo(expected);
    }

    @Test
    void explainsABadVersionAndStopsAskingForADeletedAnalysis() throws IOException {
        served.finished(served.submit(write("gone", "", "")));
        browser.open(served.url() + "/?analysis=gone&version=abc", PHONE);
        browser.awaitText("#empty", "version “abc”, but a version is a whole number");
        browser.open(served.url() + "/?analysis=gone", PHONE);
        browser.awaitText("#head", "Version 1, complete");
        served.client().delete("gone").orThrow();
        browser.awaitText("#empty", "gone");
        awaitPolls(2);
        assertThat(awaitPolls(2)).noneMatch(url -> url.toString().contains("/gone"));
    }

    /** The requests that end while the list of analyses is read so many times. */
    private static List<?> awaitPolls(int polls) {
        browser.driver.executeScript("performance.clearResourceTimings()");
        browser.await(
                () -> resources().stream()
                                .filter(url -> url.toString().endsWith("/analyses"))
                                .count()
                        >= polls,
                "the list's polls");
        return resources();
    }

    /** Types at a question, once the page has moved the focus there. */
    private static void answer(String question, CharSequence... keys) {
        browser.find("[data-question=" + question + "].open :focus");
        new Actions(browser.driver).sendKeys(keys).perform();
    }

    @Test
    void asksForItsTokenAndReconnectsAfterARestart() throws IOException {
        String token = "a-token-that-only-reads";
        Path analysis = write("guarded", "", "");
        served.finished(served.submit(analysis));
        int port;
        try (Served first = dashboard(0, token)) {
            port = URI.create(first.url()).getPort();
            browser.open(first.url() + "/?analysis=guarded", DESKTOP);
            browser.find("#token-dialog[open] input").sendKeys("not-the-token", Keys.ENTER);
            browser.awaitText("#token-dialog [role=alert]", "does not know that token");
            assertThat(browser.text("#head, #analyses")).isBlank();
            browser.find("#token-dialog input").clear();
            browser.find("#token-dialog input").sendKeys(token, Keys.ENTER);
            browser.awaitText("#head", "Version 1, complete");

            browser.find("#download-estimates").click();
            Path estimates = folder.resolve("guarded-v1-estimates.csv");
            browser.await(() -> estimates.toFile().length() > 0, "the estimates");
            assertThat(estimates).content().startsWith("outcome,regime,reference,");
            browser.find("#download-report").click();
            browser.inNewTab(() -> {
                browser.awaitText(
                        ".report .answer", summary("guarded").get("answer").asText());
                assertThat(browser.find(".tiles").getCssValue("display")).isEqualTo("grid");
            });
            assertThat(List.of("#new-analysis", "#change", "#add-wave", "#delete"))
                    .noneMatch(button -> browser.find(button).isDisplayed());

            browser.find("#change-token").sendKeys(Keys.ENTER);
            browser.find("#token-dialog[open] input").sendKeys("mistyped", Keys.ENTER);
            browser.awaitText("#token-dialog [role=alert]", "does not know that token");
            browser.focused().sendKeys(Keys.ESCAPE);
            assertThat(browser.driver.executeScript("return sessionStorage.getItem('tauflow-token')"))
                    .isEqualTo(token);
        }
        browser.awaitText(".offline #connection", "Reconnecting");
        browser.find("#download-summary").click();
        browser.awaitText("#message", "did not answer");
        served.finished(served.submit(analysis, "sampling.seed=2"));
        try (Served second = dashboard(port, token)) {
            browser.awaitText("#head", "Version 2, complete");
            browser.awaitText("#connection", "Live");
            assertThat(browser.text("#message")).isEmpty();
            assertThat(browser.driver.getCurrentUrl()).startsWith(second.url());
            assertThat(browser.text(".answer"))
                    .isEqualTo(summary("guarded").get("answer").asText());
        }
    }

    @Test
    void worksAloneBehindATlsProxyAndPassesChangesOnToIngest(@TempDir Path proxyFolder) throws Exception {
        assumeTrue(Nginx.program().isPresent(), "nginx and openssl are not installed");
        String token = "a-token-that-also-writes";
        served.finished(served.submit(write("proxied", "", "")));
        HttpSettings http = new HttpSettings(
                HttpSettings.LOOPBACK,
                0,
                Optional.empty(),
                Optional.of(token),
                Set.of(),
                Optional.of(URI.create(served.url())),
                HttpSettings.LARGEST_UPLOAD);
        try (Served alone = new Served(kafka, Set.of(Role.DASHBOARD), Options.of(1, true), http);
                Nginx proxy = new Nginx(proxyFolder, alone.url())) {
            browser.open(proxy.url + "/?analysis=proxied", DESKTOP);
            browser.find("#token-dialog[open] input").sendKeys(token, Keys.ENTER);
            browser.awaitText("#head", "Version 1, complete");

            browser.find("#add-wave").click();
            send("#wave-dialog", Files.write(folder.resolve("huge.csv"), new byte[2 << 20]));
            browser.awaitText("#wave-dialog [role=alert]", "client_max_body_size");
            served.whileWorkersAreHeld(2, () -> {
                send("#wave-dialog", correction());
                browser.awaitText("#message", "proxied version 2 is accepted");
                // No other event follows to push this one out of a buffer.
                assertThat(browser.driver.executeAsyncScript("""
                        const [token, done] = arguments;
                        fetch("analyses/proxied/events", {headers: {Authorization: "Bearer " + token}}).then(async (reply) => {
                          const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
                          let text = "";
                          while (!text.endsWith("\\n\\n")) text += (await reader.read()).value;
                          await reader.cancel();
                          done(JSON.parse(text.split("\\n")[0].slice("data:".length)).version);
                        });""", token)).isEqualTo(2L);
            });
            browser.awaitText("#head", "Version 2, complete");
        }
    }

    @Test
    void drawsEveryPlotOnAPhoneAndKeepsATagAsText() throws IOException {
        ObjectNode summary = served.finished(served.submit(
                write("tagged", TAG, "subgroups: [sex]\nsensitivity: paper\nsensitivity_analysis: true\n")));
        browser.open(served.url() + "/?analysis=tagged", PHONE);
        browser.awaitText(".answer", TAG);
        Contents.undrawn(summary).plots().forEach(plot -> browser.draw(plot.id()));

        browser.draw("subgroups").sendKeys(Keys.ARROW_RIGHT);
        browser.awaitText(".tip", TAG + " (n = ");
        browser.draw("effects").sendKeys(Keys.ARROW_RIGHT.toString().repeat(4));
        Matcher spoken = Pattern.compile("exposed against unexposed\nWave of onset: 2\n.*: (\\S+) \\(")
                .matcher(browser.text("#announcer"));
        assertThat(spoken.find()).isTrue();
        assertThat(Double.parseDouble(spoken.group(1)))
                .isCloseTo(summary.at("/waves/1/effect/mean").asDouble(), within(0.06));

        assertThat(browser.text("[data-plot=subgroups] svg").replace("\n", "")).contains("{a|b}</svg>");
        assertThat(browser.count("img")).isZero();
        assertThat(browser.driver.getTitle()).startsWith("tagged, complete");
        assertThat(browser.scrollsSideways()).isFalse();
        assertThat(resources()).isNotEmpty().allMatch(url -> url.toString().startsWith(served.url()));
    }

    @ParameterizedTest
    @ValueSource(ints = {PHONE, DESKTOP})
    void theReportOpensOfflineFitsAndPrints(int width) throws IOException {
        Report report = Report.of(Summaries.everything());
        browser.open(
                Files.writeString(folder.resolve("report.html"), report.html())
                        .toUri()
                        .toString(),
                width);
        assertThat(resources()).isEmpty();
        assertThat(browser.count("img")).isZero();
        assertThat(browser.scrollsSideways()).isFalse();
        assertThat(browser.driver.executeScript(
                        "return [...document.querySelectorAll('svg')].filter(svg => svg.checkVisibility()).length"))
                .isEqualTo((long) report.plots().size());
        assertThat((List<?>) browser.driver.executeScript("""
                return [...document.querySelectorAll("svg text")].filter((text) => {
                  const [inner, outer] = [text, text.ownerSVGElement].map((one) => one.getBoundingClientRect());
                  return Math.min(inner.left - outer.left, outer.right - inner.right, inner.top - outer.top, outer.bottom - inner.bottom) < -1;
                }).map((text) => text.textContent)"""))
                .as("text that its image cuts off")
                .isEmpty();
        String pdf = new String(
                Base64.getDecoder()
                        .decode(browser.driver.print(new PrintOptions()).getContent()),
                ISO_8859_1);
        assertThat(Pattern.compile("/Type /Page\\b").matcher(pdf).results().count())
                .isBetween(5L, 14L);
    }

    private static Path correction() {
        try {
            return Files.writeString(folder.resolve("correction.csv"), "id,wave,memory\n1,0,12.5\n");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static List<?> resources() {
        return (List<?>)
                browser.driver.executeScript("return performance.getEntriesByType('resource').map(e => e.name)");
    }

    private static Path write(String name, String rename, String settings) throws IOException {
        Summaries.Inputs inputs = Summaries.inputs(Variation.NONE, 4, rename);
        Files.writeString(folder.resolve(name + ".csv"), inputs.csv());
        return Files.writeString(
                folder.resolve(name + ".yaml"), inputs.yaml().replace("widowhood", name) + SAMPLING + settings);
    }

    private static JsonNode summary(String name) {
        return served.bean(Registry.class).latest(name).orElseThrow().document();
    }

    private static JsonNode summary(String name, int version) {
        return served.bean(Registry.class).version(name, version).orElseThrow().document();
    }

    private static Served dashboard(int port, String readToken) {
        HttpSettings http = new HttpSettings(
                HttpSettings.LOOPBACK,
                port,
                Optional.of(readToken),
                Optional.empty(),
                Set.of(),
                Optional.empty(),
                HttpSettings.LARGEST_UPLOAD);
        return new Served(kafka, Set.of(Role.DASHBOARD), Options.of(1, true), http);
    }

    private static void send(String dialog, Path data) {
        // The driver adds to the files that are already chosen, where a user's new choice replaces them.
        browser.find(dialog + " [name=data]").clear();
        browser.find(dialog + " [name=data]").sendKeys(data.toString());
        browser.find(dialog + " .primary").click();
    }

    private static void confirm(String button) {
        browser.find(button).sendKeys(Keys.ENTER);
        browser.driver.switchTo().alert().accept();
    }
}
