package main

import (
	"fmt"

	"github.com/klm-lang/klm/grammar/formats"
)

type convertCommand struct {
	File string         `arg:"" help:"The base."`
	To   formats.Format `required:"" enum:"klm,infocf,uct,asp" placeholder:"FORMAT" help:"klm, infocf, uct or asp."`
	inputFlags
}

func (c *convertCommand) Run(t *terminal) error {
	base, err := t.load(c.File, c.options())
	if err != nil {
		return err
	}
	text, notes, err := formats.Convert(base.Root.Syntax, c.To)
	if err != nil {
		return err
	}
	for _, note := range notes {
		t.warn("%s", note)
	}
	fmt.Fprint(t.out, text)
	return nil
}
