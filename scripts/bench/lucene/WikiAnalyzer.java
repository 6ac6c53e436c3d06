import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArrayMap;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.charfilter.HTMLStripCharFilter;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.util.ArrayUtil;

/**
 * Splits and folds words as vedic does, so that both engines index the same terms. It knows HTML 4's references, and no
 * JSON escapes.
 */
final class WikiAnalyzer extends Analyzer {
  @Override
  protected TokenStreamComponents createComponents(String field) {
    return new TokenStreamComponents(new WikiTokenizer());
  }

  private static final class WikiTokenizer extends Tokenizer {
    private static final int MAX_TOKEN = 64;
    private static final int MAX_REFERENCE = 32;
    private static final int MAX_CACHED = 100_000;
    private static final String ALSO_MARKS = "\u00ad\u0640\u200d\u2060\uff9e\uff9f";
    private static final Pattern DROPPED = Pattern.compile(String.join("|",
        "[\\u00ad\\u0640\\u200d\\u2060\\u064b-\\u065f\\u0670]",
        "[\\u0591-\\u05c7&&\\p{M}]",
        "(?<=[\\x00-\\u02ff\\u0370-\\u03ff])[\\u0300-\\u036f]+",
        "(?<=[\\u0400-\\u052f&&[^\\u0433\\u043a]])[\\u0300\\u0301]+",
        "(?<=\\u0435)\\u0308"));
    /** Each letter, followed by what it is folded to. */
    private static final String[] LETTERS = {
      "\u03c2\u03c3", "\u0131i", "\u0142l", "\u00f8o", "\u0111d", "\u00f0d", "\u0127h", "\u00dfss", "\u00e6ae",
      "\u0153oe", "\u00feth", "\u06cc\u064a", "\u0649\u064a", "\u06a9\u0643", "\u0629\u0647"
    };
    private static final Pattern DIGIT = Pattern.compile("\\p{Nd}");
    private static final int[] UNSPACED = {
      0x0E00, 0x0EFF, 0x1000, 0x109F, 0x1780, 0x17FF, 0x3040, 0x30FF, 0x3400, 0x4DBF,
      0x4E00, 0x9FFF, 0xF900, 0xFAFF, 0xFF66, 0xFF9F, 0x20000, 0x323AF
    };
    private static final byte OTHER = 0, WORD = 1, MARK = 2, ALONE = 3;
    private static final byte[] KINDS = new byte[0x10000];

    static {
      for (int code = 0; code < KINDS.length; code++) KINDS[code] = kindOf(code);
    }

    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final Map<String, String> references = new HashMap<>();
    private final CharArrayMap<String> folded = new CharArrayMap<>(1024, false);
    private char[] text = new char[1 << 16];
    private int length;
    private int at;

    private static byte kindOf(int code) {
      int type = Character.getType(code);
      if (ALSO_MARKS.indexOf(code) >= 0) return MARK;
      if (code >= 0x02B9 && code <= 0x02BF) return OTHER;
      if (type >= Character.NON_SPACING_MARK && type <= Character.COMBINING_SPACING_MARK) return MARK;
      if (type == Character.UNASSIGNED || type > Character.OTHER_NUMBER) return OTHER;
      for (int i = 0; i < UNSPACED.length; i += 2) if (code >= UNSPACED[i] && code <= UNSPACED[i + 1]) return ALONE;
      return WORD;
    }

    @Override
    public void reset() throws IOException {
      super.reset();
      at = length = 0;
      for (int read; (read = input.read(text, length, text.length - length)) > 0; ) {
        length += read;
        text = ArrayUtil.grow(text, length + 1);
      }
      decodeReferences();
    }

    /** In place: no reference is shorter than what it stands for. */
    private void decodeReferences() throws IOException {
      int out = 0;
      for (int in = 0; in < length; ) {
        int end = text[in] == '&' ? referenceEnd(in) : 0;
        if (end == 0) {
          text[out++] = text[in++];
          continue;
        }
        String decoded = decode(new String(text, in, end - in));
        decoded.getChars(0, decoded.length(), text, out);
        out += decoded.length();
        in = end;
      }
      length = out;
    }

    private int referenceEnd(int start) {
      for (int i = start + 1; i < Math.min(length, start + MAX_REFERENCE); i++) {
        if (text[i] == ';') return i + 1;
        if (text[i] != '#' && KINDS[text[i]] != WORD) break;
      }
      return 0;
    }

    private String decode(String reference) throws IOException {
      String decoded = references.get(reference);
      if (decoded == null) {
        StringWriter writer = new StringWriter();
        try (Reader filter = new HTMLStripCharFilter(new StringReader(reference))) {
          filter.transferTo(writer);
        }
        references.put(reference, decoded = writer.toString());
      }
      return decoded;
    }

    @Override
    public boolean incrementToken() {
      clearAttributes();
      int start = at;
      int seen = 0;
      byte first = OTHER;
      while (at < length) {
        int code = Character.isHighSurrogate(text[at]) ? Character.codePointAt(text, at, length) : text[at];
        byte kind = code < KINDS.length ? KINDS[code] : kindOf(code);
        if (first == OTHER) {
          start = at;
          seen = code;
          if (kind != MARK) first = kind;
        } else if (kind == MARK || (kind == WORD && first == WORD)) {
          seen |= code;
        } else {
          break;
        }
        at += Character.charCount(code);
      }
      if (first == OTHER) return false;
      if (seen < 0x80) setAscii(start);
      else term.append(fold(start));
      return true;
    }

    private void setAscii(int start) {
      int size = Math.min(at - start, MAX_TOKEN);
      char[] buffer = term.resizeBuffer(size);
      // The bit that lowers a letter is already set in every digit.
      for (int i = 0; i < size; i++) buffer[i] = (char) (text[start + i] | 0x20);
      term.setLength(size);
    }

    private String fold(int start) {
      String word = folded.get(text, start, at - start);
      if (word != null) return word;
      String raw = new String(text, start, at - start);
      word = Normalizer.normalize(raw, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
      word = DIGIT.matcher(word).replaceAll(digit -> "" + Character.digit(digit.group().codePointAt(0), 10));
      for (String pair : LETTERS) word = word.replace(pair.substring(0, 1), pair.substring(1));
      word = DROPPED.matcher(word).replaceAll("");
      word = Normalizer.normalize(word.isEmpty() ? raw : word, Normalizer.Form.NFC);
      if (word.codePointCount(0, word.length()) > MAX_TOKEN) {
        word = word.substring(0, word.offsetByCodePoints(0, MAX_TOKEN));
      }
      if (folded.size() == MAX_CACHED) folded.clear();
      folded.put(raw, word);
      return word;
    }
  }
}
