package tauflow.service;

import java.nio.file.Path;

/** A private temporary folder for uploads in transit. */
public record UploadFolder(Path path) {}
