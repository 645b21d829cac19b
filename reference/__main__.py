from reference.pages import DOCS, pages

for name, text in pages().items():
    (DOCS / name).write_text(text, "utf-8")
