// Manpages writes saddle's man pages into a folder, for .ci/release.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/saddle/saddle/internal/app/cli"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: manpages FOLDER")
	}
	for name, page := range cli.ManPages() {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), []byte(page), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
