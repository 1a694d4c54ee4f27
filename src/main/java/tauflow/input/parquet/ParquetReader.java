package tauflow.input.parquet;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** Reads the columns in use from a Parquet file, a row group at a time. */
@Internal
public final class ParquetReader {
    private final SeekableByteChannel channel;
    private final Request request;

    public ParquetReader(SeekableByteChannel channel, Request request) {
        this.channel = channel;
        this.request = request;
    }

    public Table read() throws IOException {
        ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new Codecs(request))
                .usePageChecksumVerification(true)
                .build();
        try (ParquetFileReader file = ParquetFileReader.open(new Source(channel), options)) {
            return read(file);
        } catch (DataException refused) {
            throw refused;
        } catch (IOException | RuntimeException failure) {
            // The library's own message can quote values, so it is neither shown nor kept as the cause.
            throw request.fault("it is a Parquet file that was cut short or is damaged. Export it again.");
        }
    }

    private Table read(ParquetFileReader file) throws IOException {
        List<Type> columns = file.getFileMetaData().getSchema().getFields();
        TableBuilder table = new TableBuilder(
                request,
                columns.stream()
                        .map(column -> request.everyColumn()
                                        && ParquetValues.of(column).isEmpty()
                                ? ""
                                : column.getName())
                        .toList(),
                "row");
        List<Type> kept = Arrays.stream(table.kept()).mapToObj(columns::get).toList();
        List<Function<ColumnReader, Cell>> readings = kept.stream()
                .map(
                        column -> ParquetValues.of(column)
                                .orElseThrow(
                                        () -> request.fault(
                                                "column " + Text.quote(column.getName())
                                                        + " holds lists, records, times of day or raw bytes. Make it a column of numbers, text or dates, or leave it out of the analysis.")))
                .toList();
        // The format has a missing value of its own, so in a category the text NA is a level.
        IntStream.range(0, kept.size()).forEach(i -> table.takeAsLevels(i, "NA"::equals));
        MessageType schema = new MessageType("kept", kept);
        file.setRequestedSchema(schema);
        long row = 0;
        for (int group = 0; !kept.isEmpty() && group < file.getRowGroups().size() && !table.full(); group++) {
            if (file.getRowGroups().get(group).getRowCount() == 0) {
                continue;
            }
            try (PageReadStore pages = file.readRowGroup(group)) {
                ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                        pages,
                        new GroupRecordConverter(schema).getRootConverter(),
                        schema,
                        file.getFileMetaData().getCreatedBy());
                List<ColumnReader> readers =
                        schema.getColumns().stream().map(store::getColumnReader).toList();
                for (long left = pages.getRowCount(); left > 0 && !table.full(); left--) {
                    Cell[] cells = new Cell[readers.size()];
                    Arrays.setAll(cells, i -> next(readers.get(i), readings.get(i)));
                    table.add(++row, cells);
                }
            }
        }
        return table.build();
    }

    private static Cell next(ColumnReader column, Function<ColumnReader, Cell> reading) {
        Cell cell = column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel()
                ? reading.apply(column)
                : Cell.MISSING;
        column.consume();
        return cell;
    }

    private record Source(SeekableByteChannel channel) implements InputFile {
        @Override
        public long getLength() throws IOException {
            return channel.size();
        }

        @Override
        public SeekableInputStream newStream() {
            return new DelegatingSeekableInputStream(Channels.newInputStream(channel)) {
                @Override
                public long getPos() throws IOException {
                    return channel.position();
                }

                @Override
                public void seek(long position) throws IOException {
                    channel.position(position);
                }
            };
        }
    }
}
