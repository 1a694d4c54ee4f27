package tauflow.service.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import tauflow.service.Await;

/** Debian's nginx on loopback, as a TLS proxy with nothing set but its certificate and its upstream. */
final class Nginx implements AutoCloseable {
    final String url;

    private final Process process;

    Nginx(Path folder, String upstream) throws IOException, InterruptedException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        url = "https://127.0.0.1:" + port;
        String certificate =
                "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=proxy -keyout key.pem -out cert.pem";
        assertThat(new ProcessBuilder(certificate.split(" "))
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
        Path settings = Files.writeString(folder.resolve("nginx.conf"), """
                daemon off;
                master_process off;
                pid nginx.pid;
                events {}
                http {
                  access_log off;
                  client_body_temp_path body;
                  proxy_temp_path proxy;
                  fastcgi_temp_path fastcgi;
                  uwsgi_temp_path uwsgi;
                  scgi_temp_path scgi;
                  server {
                    listen 127.0.0.1:%d ssl;
                    ssl_certificate cert.pem;
                    ssl_certificate_key key.pem;
                    location / { proxy_pass %s; }
                  }
                }
                """.formatted(port, upstream));
        process = new ProcessBuilder(
                        program().orElseThrow().toString(),
                        "-p",
                        folder.toString(),
                        "-c",
                        settings.toString(),
                        "-e",
                        "error.log")
                .start();
        Await.until(() -> !process.isAlive() || Files.exists(folder.resolve("nginx.pid")));
        assertThat(process.isAlive())
                .as(Files.readString(folder.resolve("error.log")))
                .isTrue();
    }

    static Optional<File> program() {
        return Browser.onPath("nginx")
                .or(() -> Optional.of(new File("/usr/sbin/nginx")).filter(File::canExecute))
                .filter(nginx -> Browser.onPath("openssl").isPresent());
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
