package tauflow.cli.run;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.analysis.Analysis;
import tauflow.analysis.FlowJson;
import tauflow.api.Internal;
import tauflow.causal.Review;
import tauflow.cli.options.AnalysisArguments;
import tauflow.cli.output.FlowText;
import tauflow.cohort.Intake;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;

/** Reads an analysis and its data as a run would, and prints the cohort's flow. */
@Command(name = "check", description = "Validates an analysis file and its data, and prints the cohort's flow by wave.")
@Internal
public final class CheckCommand implements Runnable {
    @Mixin
    private final AnalysisArguments options = new AnalysisArguments();

    @Option(names = "--json", description = "Prints only the cohort and warnings, as JSON.")
    private boolean json;

    @Override
    public void run() {
        Analysis analysis = options.analysis();
        Path data = options.dataFile(analysis);
        Intake intake = CohortBuilder.build(Tables.read(data, data.toString(), analysis.rules()), analysis.rules());
        List<String> warnings = new ArrayList<>(intake.warnings());
        warnings.addAll(Review.of(intake.cohort(), analysis.specification()));
        ObjectNode cohort = FlowJson.of(intake.flow());
        if (json) {
            ObjectNode result = cohort.objectNode().set("cohort", cohort);
            warnings.forEach(result.putArray("warnings")::add);
            System.out.println(write(result));
            return;
        }
        System.out.println(FlowText.render(cohort));
        System.out.println(FlowText.details(cohort));
        warnings.forEach(warning -> System.out.println("Warning: " + Text.safe(warning)));
        System.out.println((warnings.isEmpty() ? "" : "\n") + analysis.name() + " is ready to run.");
    }

    // toPrettyString would load an ObjectMapper, which takes longer than reading most cohorts.
    private static String write(ObjectNode json) {
        StringWriter text = new StringWriter();
        JsonFactory factory =
                JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
        try (JsonGenerator out = factory.createGenerator(text).useDefaultPrettyPrinter();
                JsonParser tokens = json.traverse()) {
            tokens.nextToken();
            out.copyCurrentStructure(tokens);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
