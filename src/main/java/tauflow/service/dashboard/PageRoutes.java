package tauflow.service.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import tauflow.report.Report;
import tauflow.service.http.Replies;

/** The dashboard's own files. They hold no data, so they need no token. */
@Controller
@Requires(env = "dashboard")
@ExecuteOn(TaskExecutors.BLOCKING)
final class PageRoutes {
    private static final Pattern OWN_FILE = Pattern.compile("[a-z-]+\\.(js|css|svg)");
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html",
            "js",
            "text/javascript",
            "css",
            "text/css",
            "svg",
            "image/svg+xml",
            "txt",
            "text/plain");
    private static final Map<String, String> ECHARTS_FILES = Map.of(
            "echarts.js", "dist/echarts.esm.min.js",
            "echarts-license.txt", "LICENSE",
            "echarts-notice.txt", "NOTICE",
            "echarts-license-d3.txt", "licenses/LICENSE-d3");

    @Get(produces = MediaType.ALL)
    HttpResponse<?> page() throws IOException {
        return resource("index.html", "index.html");
    }

    @Get(value = "/assets/{file:.+}", produces = MediaType.ALL)
    HttpResponse<?> asset(String file) throws IOException {
        if (file.equals("report.css")) {
            return reply(file, Report.styleSheet().getBytes(UTF_8));
        }
        String bundled = ECHARTS_FILES.get(file);
        if (bundled != null) {
            return resource(file, "/META-INF/resources/webjars/echarts/" + echartsVersion() + "/" + bundled);
        }
        return OWN_FILE.matcher(file).matches() ? resource(file, file) : missing();
    }

    private static String echartsVersion() throws IOException {
        Properties webjar = new Properties();
        try (InputStream in = requireNonNull(
                PageRoutes.class.getResourceAsStream("/META-INF/maven/org.webjars.npm/echarts/pom.properties"))) {
            webjar.load(in);
        }
        return webjar.getProperty("version");
    }

    private static HttpResponse<?> resource(String file, String path) throws IOException {
        try (InputStream in = PageRoutes.class.getResourceAsStream(path)) {
            return in == null ? missing() : reply(file, in.readAllBytes());
        }
    }

    private static HttpResponse<?> reply(String file, byte[] content) {
        return HttpResponse.ok(content)
                .contentType(TYPES.get(file.substring(file.lastIndexOf('.') + 1)) + "; charset=utf-8");
    }

    private static HttpResponse<?> missing() {
        return Replies.error(HttpStatus.NOT_FOUND, "the dashboard has no such file");
    }
}
