package syntax

// bracketed reads what follows an opening bracket: an expression or a tuple.
func (p *parser) bracketed(start int) *Node {
	items, isTuple := []*Node{p.nested()}, false
	for p.limits.Arrays && p.accept(",") {
		if isTuple = true; p.peek().Text != ")" {
			items = append(items, p.nested())
		}
	}
	if p.expect(")"); isTuple {
		return p.node(start, Tuple, "", items...)
	}
	return items[0]
}

// argument reads an expression, perhaps with a keyword before it.
func (p *parser) argument() *Node {
	if !p.limits.Arrays || len(p.tokens) < 2 {
		return p.nested()
	}
	name, sign := p.tokens[0], p.tokens[1]
	if IsName(name.Text) && sign.End-sign.Start == 1 && sign.Text == "=" { // not ==
		p.accept(name.Text)
		p.accept("=")
		return p.node(name.Start, Keyword, name.Text, p.nested())
	}
	return p.nested()
}

// indices returns the array and what follows its opening square bracket.
func (p *parser) indices(array *Node) []*Node {
	defer p.expect("]")
	if !p.limits.Arrays {
		return []*Node{array, p.nested()}
	}
	args := []*Node{array, p.index()}
	for p.accept(",") && p.peek().Text != "]" {
		args = append(args, p.index())
	}
	return args
}

func (p *parser) index() *Node {
	first := p.peek()
	if p.accept("None") || p.accept("...") {
		return p.node(first.Start, Mark, first.Text)
	}
	omitted := &Node{Span: Span{first.Start, first.Start}, Kind: Mark}
	parts := []*Node{omitted, omitted, omitted}
	if first.Text != ":" {
		if parts[0] = p.nested(); p.peek().Text != ":" {
			return parts[0]
		}
	}
	for i := 1; i < len(parts) && p.accept(":"); i++ {
		if next := p.peek().Text; next != ":" && next != "," && next != "]" {
			parts[i] = p.nested()
		}
	}
	return p.node(first.Start, Slice, "", parts...)
}
