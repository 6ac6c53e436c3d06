import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The revisions of a plain MediaWiki export, through the JDK's streaming parser. Threads may share one reader. */
final class DumpReader {
  /** `ordinal` counts revisions in file order; `time` is in seconds. */
  record Revision(int ordinal, long page, long id, long time, String text) {}

  private final XMLStreamReader xml;
  private long page;
  private int count;

  DumpReader(Path dump) throws IOException, XMLStreamException {
    // The JDK otherwise gives up after 50 million characters of "&lt;" and its like.
    System.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    XMLInputFactory factory = XMLInputFactory.newInstance();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    xml = factory.createXMLStreamReader(new BufferedInputStream(new FileInputStream(dump.toFile()), 1 << 20));
  }

  /** Null at the end. */
  synchronized Revision next() throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) continue;
      switch (xml.getLocalName()) {
        case "mediawiki", "page" -> {}
        case "id" -> page = Long.parseLong(xml.getElementText());
        case "revision" -> {
          return readRevision();
        }
        default -> skipElement();
      }
    }
    return null;
  }

  private Revision readRevision() throws XMLStreamException {
    long id = 0;
    long time = 0;
    String text = "";
    while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
      switch (xml.getLocalName()) {
        case "id" -> id = Long.parseLong(xml.getElementText());
        case "timestamp" -> time = Instant.parse(xml.getElementText()).getEpochSecond();
        case "text" -> text = xml.getElementText();
        default -> skipElement();
      }
    }
    return new Revision(count++, page, id, time, text);
  }

  private void skipElement() throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) depth++;
      else if (event == XMLStreamConstants.END_ELEMENT) depth--;
    }
  }
}
