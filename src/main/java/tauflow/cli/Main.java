package tauflow.cli;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import tauflow.cli.calibrate.CalibrateCommand;
import tauflow.cli.compare.CompareCommand;
import tauflow.cli.generate.GenerateCommand;
import tauflow.cli.pipeline.Lifetime;
import tauflow.cli.run.CheckCommand;
import tauflow.cli.run.DemoCommand;
import tauflow.cli.run.InitCommand;
import tauflow.cli.run.RunCommand;
import tauflow.cli.run.Session;
import tauflow.cli.server.ClientCommands;
import tauflow.cli.server.DatasetCommand;
import tauflow.cli.server.KafkaSetupCommand;
import tauflow.cli.server.ServeCommand;
import tauflow.cli.study.StudyCommand;
import tauflow.cli.terminal.Attachment;
import tauflow.cli.terminal.CodePage;
import tauflow.cli.terminal.Terminal;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.kernel.WarmUp;
import tauflow.platform.Platform;
import tauflow.results.Release;
import tauflow.service.Notices;

/** The command line. Exit codes: 0 done, 2 usage or analysis file, 3 data, 1 anything else. */
@Command(
        name = "tauflow",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        description = "Causal effects in cohort studies where people drop out and die.")
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            RunCommand.class,
            InitCommand.class,
            CheckCommand.class,
            CompareCommand.class,
            CalibrateCommand.class,
            GenerateCommand.class,
            StudyCommand.class,
            ServeCommand.class,
            KafkaSetupCommand.class,
            DatasetCommand.class,
            ClientCommands.Submit.class,
            ClientCommands.AddWave.class,
            ClientCommands.Watch.class,
            ClientCommands.Undo.class,
            ClientCommands.Forget.class,
            ClientCommands.Pin.class,
            ClientCommands.Cancel.class,
            ClientCommands.Delete.class);

    private Main() {}

    public static void main(String[] args) {
        if (Boolean.getBoolean("tauflow.warmUp")) {
            // Reading the command leaves the other cores idle.
            WarmUp.begin();
        }
        Lifetime.endsWithProcess();
        if (Platform.windows()) {
            CodePage.install();
        }
        Attachment.open();
        int code = 1;
        try {
            code = Attachment.present() && List.of(args).equals(List.of(Session.COMMAND))
                    ? Session.serve(Main::execute)
                    : execute(args);
        } catch (Error failure) {
            Terminal.fail(Notices.explain(failure));
        } finally {
            // Everything is closed by now, and a broker's threads would outlive anything gentler.
            System.out.flush();
            Runtime.getRuntime().halt(code);
        }
    }

    /** Runs a command and returns its exit code. */
    public static int execute(String... args) {
        CommandLine line = new CommandLine(new Main());
        // Reading every command's annotations takes a good part of a short command's time.
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line.setExecutionExceptionHandler((failure, command, parsed) -> {
                    boolean expected = failure instanceof UsageException || failure instanceof DataException;
                    Terminal.fail(expected ? String.valueOf(failure.getMessage()) : Notices.explain(failure));
                    if (Boolean.getBoolean("tauflow.verbose")) {
                        failure.printStackTrace(System.err);
                    }
                    return failure instanceof UsageException ? 2 : failure instanceof DataException ? 3 : 1;
                })
                .execute(args);
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"tauflow " + Release.version()};
        }
    }
}
