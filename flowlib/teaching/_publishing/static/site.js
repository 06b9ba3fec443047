// Extracts in search results are fetched from the pages, which a browser forbids for files on disk.
DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = location.protocol !== "file:";
