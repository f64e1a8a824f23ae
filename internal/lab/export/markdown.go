package export

// MarkdownText returns s as one line that Markdown shows as it is.
func MarkdownText(s string) string { return escapeMarkdown(s) }
