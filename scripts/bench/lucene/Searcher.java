import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.QueryBuilder;

/**
 * Each line of QUERIES is a time in seconds (or nothing, for all history), then phrases that must all match, parted by
 * tabs. One that ends in a star is a prefix. Both commands print JSON, with one array for each query.
 *
 * <pre>
 * pages DIR QUERIES                                             every matching page
 * time DIR QUERIES WARM_PASSES WARM_MS TIMED_PASSES TIMED_MS    milliseconds for the top ten, once for each pass
 * </pre>
 */
public final class Searcher {
  /** Keeps the compiler from dropping the work. */
  static volatile int hitsSeen;

  private final QueryBuilder builder = new QueryBuilder(new WikiAnalyzer());
  private final IndexSearcher searcher;
  private final List<String[]> queries;

  private Searcher(Path folder, Path queryFile) throws IOException {
    searcher = new IndexSearcher(DirectoryReader.open(new MMapDirectory(folder)));
    searcher.setQueryCache(null);
    queries = Files.readAllLines(queryFile).stream().map(line -> line.split("\t")).toList();
  }

  public static void main(String[] args) throws IOException {
    Searcher self = new Searcher(Path.of(args[1]), Path.of(args[2]));
    if (args[0].equals("pages")) {
      List<Set<Long>> pages = new ArrayList<>();
      for (String[] query : self.queries) pages.add(self.matchingPages(query));
      System.out.println(pages);
    } else {
      self.repeat(Integer.parseInt(args[3]), Double.parseDouble(args[4]));
      System.out.println(self.repeat(Integer.parseInt(args[5]), Double.parseDouble(args[6])));
    }
  }

  private static Query range(String field, long low, long high) {
    return new IndexOrDocValuesQuery(
        LongPoint.newRangeQuery(field, low, high), NumericDocValuesField.newSlowRangeQuery(field, low, high));
  }

  private Query parse(String[] fields) {
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    for (int i = 1; i < fields.length; i++) {
      Query phrase = fields[i].endsWith("*")
          ? new PrefixQuery(new Term("text", fields[i].substring(0, fields[i].length() - 1)))
          : builder.createPhraseQuery("text", fields[i]);
      if (phrase != null) all.add(phrase, Occur.MUST);
    }
    if (!fields[0].isEmpty()) {
      long time = Long.parseLong(fields[0]);
      all.add(range("start", Long.MIN_VALUE, time), Occur.FILTER);
      all.add(range("end", time + 1, Long.MAX_VALUE), Occur.FILTER);
    }
    return all.build();
  }

  private List<List<Double>> repeat(int passes, double leastMs) throws IOException {
    List<List<Double>> samples = new ArrayList<>();
    for (int i = 0; i < queries.size(); i++) samples.add(new ArrayList<>());
    long begun = System.nanoTime();
    for (int pass = 0; pass < passes || (System.nanoTime() - begun) / 1e6 < leastMs; pass++) {
      for (int i = 0; i < queries.size(); i++) {
        long start = System.nanoTime();
        BestPages best = new BestPages();
        searcher.search(parse(queries.get(i)), best);
        samples.get(i).add((System.nanoTime() - start) / 1e6);
        hitsSeen = best.size();
      }
    }
    return samples;
  }

  private Set<Long> matchingPages(String[] query) throws IOException {
    Set<Long> pages = new TreeSet<>();
    searcher.search(parse(query), new SimpleCollector() {
      private NumericDocValues pageOf;

      @Override
      public ScoreMode scoreMode() {
        return ScoreMode.COMPLETE_NO_SCORES;
      }

      @Override
      protected void doSetNextReader(LeafReaderContext leaf) throws IOException {
        pageOf = leaf.reader().getNumericDocValues("page");
      }

      @Override
      public void collect(int doc) throws IOException {
        pageOf.advanceExact(doc);
        pages.add(pageOf.longValue());
      }
    });
    return pages;
  }
}
