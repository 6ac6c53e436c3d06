export interface Namespace {
  id: number;
  name: string;
  /** Whether the first letter of a title keeps its case. Absent where that is not known. */
  caseSensitive?: boolean;
}

/** What a dump's `<siteinfo>` or a live wiki says about itself. Only some sources give the optional members. */
export interface Site {
  name: string | null;
  database: string | null;
  /** The address of the main page. */
  baseUrl: string | null;
  namespaces: Namespace[];
  /** Whether the first letter of a title keeps its case, unless its namespace says otherwise. */
  caseSensitive?: boolean;
  /** The code of the content language, such as `de`. */
  language?: string;
  /** The whole address of a page, with `$1` for its title. */
  articleUrl?: string;
  /** The whole address of index.php. */
  scriptUrl?: string;
  /** Further names that the wiki takes for its namespaces. */
  namespaceAliases?: { id: number; name: string }[];
  /** The words that start a redirect, such as `#WEITERLEITUNG`. */
  redirectWords?: string[];
}
