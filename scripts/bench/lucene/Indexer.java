import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.xml.stream.XMLStreamException;
import org.apache.lucene.codecs.lucene87.Lucene87Codec;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.Version;

/**
 * One document per revision, with positions and the range of time in which it was live.
 *
 * <pre>
 * ends DUMP ENDS                          writes when each revision stopped being live
 * build DUMP ENDS DIR THREADS TEXT        prints the number of documents; TEXT is none, fast or smallest
 * merge DIR TEXT                          leaves one segment
 * version
 * </pre>
 */
public final class Indexer {
  private static final int RAM_BUFFER_MB = 256;

  public static void main(String[] args) throws Exception {
    try {
      run(args);
    } catch (XMLStreamException error) {
      System.err.println("Lucene needs a well-formed export. Repair it, or use --peers fts5.\n" + error.getMessage());
      System.exit(1);
    }
  }

  private static void run(String[] args) throws Exception {
    switch (args[0]) {
      case "ends" -> writeEnds(Path.of(args[1]), Path.of(args[2]));
      case "build" -> build(
          Path.of(args[1]), Path.of(args[2]), Path.of(args[3]), Integer.parseInt(args[4]), args[5]);
      case "merge" -> {
        try (IndexWriter writer = openWriter(Path.of(args[1]), args[2])) {
          writer.forceMerge(1);
        }
      }
      case "version" -> System.out.println(Version.LATEST + " on Java " + System.getProperty("java.version"));
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  /** A dump need not be in time order, so this takes a pass of its own, for which Lucene is not charged. */
  private static void writeEnds(Path dump, Path file) throws Exception {
    List<DumpReader.Revision> all = new ArrayList<>();
    DumpReader reader = new DumpReader(dump);
    for (DumpReader.Revision r; (r = reader.next()) != null; ) {
      all.add(new DumpReader.Revision(r.ordinal(), r.page(), r.id(), r.time(), null));
    }
    all.sort(Comparator.comparingLong(DumpReader.Revision::page)
        .thenComparingLong(DumpReader.Revision::time)
        .thenComparingLong(DumpReader.Revision::id));
    ByteBuffer ends = ByteBuffer.allocate(all.size() * Long.BYTES);
    for (int i = 0; i < all.size(); i++) {
      boolean newest = i + 1 == all.size() || all.get(i + 1).page() != all.get(i).page();
      ends.putLong(all.get(i).ordinal() * Long.BYTES, newest ? Long.MAX_VALUE : all.get(i + 1).time());
    }
    Files.write(file, ends.array());
  }

  private static IndexWriter openWriter(Path folder, String text) throws Exception {
    IndexWriterConfig config = new IndexWriterConfig(new WikiAnalyzer());
    config.setRAMBufferSizeMB(RAM_BUFFER_MB).setUseCompoundFile(false).getMergePolicy().setNoCFSRatio(0);
    if (text.equals("smallest")) config.setCodec(new Lucene87Codec(Lucene87Codec.Mode.BEST_COMPRESSION));
    return new IndexWriter(new MMapDirectory(folder), config);
  }

  private static void build(Path dump, Path endsFile, Path folder, int threads, String text) throws Exception {
    LongBuffer ends = ByteBuffer.wrap(Files.readAllBytes(endsFile)).asLongBuffer();
    DumpReader reader = new DumpReader(dump);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try (IndexWriter writer = openWriter(folder, text)) {
      Callable<Void> work = () -> {
        for (DumpReader.Revision r; (r = reader.next()) != null; ) {
          long end = ends.get(r.ordinal());
          writer.addDocument(List.of(
              new TextField("text", r.text(), text.equals("none") ? Field.Store.NO : Field.Store.YES),
              new NumericDocValuesField("page", r.page()),
              new NumericDocValuesField("revision", r.id()),
              new LongPoint("start", r.time()),
              new NumericDocValuesField("start", r.time()),
              new LongPoint("end", end),
              new NumericDocValuesField("end", end)));
        }
        return null;
      };
      for (Future<Void> done : pool.invokeAll(Collections.nCopies(threads, work))) done.get();
      System.out.println(writer.getDocStats().numDocs);
    } finally {
      pool.shutdown();
    }
  }
}
