package diagnostics

const codeEncoding = "encoding"

func guessedEncoding(document *Document) []Finding {
	if !document.Encoding.Guessed() {
		return nil
	}
	return []Finding{{
		Document: document, Severity: Warning, Code: codeEncoding,
		Message: "the file is not UTF-8, and was read as Windows-1252; check its accented letters, and save it as UTF-8",
	}}
}
