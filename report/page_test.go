package report

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/bridgeless/bridgeless"
)

// The village's links, as the page numbers them.
const (
	linkCD = 3 + iota
	linkDE
	_
	linkToAwkward
	newLinkBF
)

// search is the key for the search box. chromedp types it whatever the page does.
const search = "/" + kb.Backspace

func TestPageInBrowser(t *testing.T) {
	chromium := startBrowser(t)
	fedFromF := bridgeless.Goal{NodeFailures: true, Sources: []bridgeless.Node{5}}
	for _, test := range []struct {
		name  string
		in    Input
		check func(*tab)
	}{
		{"names stay text", planned(2), namesStayText},
		{"clicks on the map", planned(2), clicksOnTheMap},
		{"before and after", planned(1), beforeAndAfter},
		{"pan, zoom and search", planned(2), panZoomAndSearch},
		{"tables", planned(2), tables},
		{"ids, routes and attributes", withIdentity(), identity},
		{"dark, phone and print", planned(2), otherMedia},
		{"node failures", analyzed(village(), fedFromF), nodeFailures},
		{"two failures", analyzed(village(), bridgeless.Goal{K: 3}), twoFailures},
		{"a way round by an island", withIslands(), wayRoundByAnIsland},
		{"groups", withGroups(t), groups},
		{"segments", withValves(t), segments},
		{"one node", analyzed(&bridgeless.Network{Names: []string{"alone"}}, bridgeless.Goal{}), func(p *tab) {
			p.expect("h1, #tables", "The network has no single point of failure")
		}},
	} {
		t.Run(test.name, func(t *testing.T) { test.check(open(chromium, t, mustSubject(t, test.in, mostNodes))) })
	}
	t.Run("thinned", func(t *testing.T) { thinned(chromium, t) })
}

func namesStayText(p *tab) {
	p.expect(".subject bdi", awkwardName)
	x, y := p.inWindow(middleOf(linkToAwkward))
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	p.expect("#tooltip bdi", "a – "+awkwardName)
	p.clickMap(middleOf(linkToAwkward))
	p.expect("#card-title, #rows [aria-current] bdi", "a – "+awkwardName+"|a – "+awkwardName)
	p.press(search + "</scr")
	p.expect("#matches bdi", awkwardName)
	p.require(`!document.querySelector("b") && document.scripts.length === 2`)
	p.require(`document.querySelector("meta[http-equiv]").content.startsWith("default-src 'none'; style-src 'sha256-")`)
}

func clicksOnTheMap(p *tab) {
	p.expectColour(nodeAt(3), 15, "map")
	p.clickMap(middleOf(linkCD))
	p.expect("#card-title, #card-summary, #card-related bdi", "c – d|Its failure cuts off 3 nodes.|Église – =f")
	p.expectColour(nodeAt(3), 15, "shade")
	p.expectColour(nodeAt(5), 18, "shade")
	p.expectColour(nodeAt(2), 15, "map")
	p.expectColour(middleOf(newLinkBF), 0, "new")

	p.clickMap(middleOf(newLinkBF))
	p.expect("#card-summary, #card-related bdi", "It costs 10.3 and protects 3 bridges.|c – d|d – e|e – =f")
	p.expectColour(middleOf(linkCD), 7, "new-shade")
	p.click("#card-related li:nth-child(2) button")
	p.expect("#card-title", "d – e")
	p.press(kb.Escape)
	p.expect("#card", "")
}

func beforeAndAfter(p *tab) {
	p.expect(".was, .now", "4|1|3|1")
	for mode, colours := range map[string][2]string{
		"before": {"level-2", "map"}, "both": {"level-2", "new"}, "after": {"safe", "new"},
	} {
		p.click("[value=" + mode + "] + span")
		p.expectColour(middleOf(linkDE), 0, colours[0])
		p.expectColour(middleOf(newLinkBF), 0, colours[1])
		p.expectColour(middleOf(linkToAwkward), 0, "level-1")
	}
	p.click("#tabs button:nth-child(2)")
	p.expect("#rows .word", "Protected|Protected|Protected|Remains")
	p.click("#tabs button:nth-child(3)")
	p.click("#rows tr")
	p.expect("#card-summary, :checked + span", "After|Its failure cuts off 1 node. It remains with the plan.")
}

func panZoomAndSearch(p *tab) {
	moves := func(action func(), wantX, wantY float64) {
		p.Helper()
		x, y := p.inWindow(nodeAt(3))
		action()
		if newX, newY := p.inWindow(nodeAt(3)); max(newX-x-wantX, x+wantX-newX, newY-y-wantY, y+wantY-newY) > 1 {
			p.Errorf("the map moved by %.0f, %.0f; want %.0f, %.0f", newX-x, newY-y, wantX, wantY)
		}
	}
	x, y := p.inWindow(nodeAt(3))
	moves(func() {
		p.mouse(input.DispatchMouseEventTypeMousePressed, x, y)
		p.mouse(input.DispatchMouseEventTypeMouseMoved, x-50, y-30)
		p.mouse(input.DispatchMouseEventTypeMouseReleased, x-50, y-30)
	}, -50, -30)
	p.expect("#card", "")
	moves(func() { p.press(kb.ArrowLeft) }, 80, 0)
	p.press("+")
	p.require("Math.abs(page.map.view.scale / page.map.home.scale - 1.6) < 1e-9")
	p.press("0")
	p.require("page.map.view.scale === page.map.home.scale")

	p.press(search + "EGL")
	p.expect("#matches bdi, #matches small", "Église|b")
	p.press(kb.Enter)
	p.expect("#card-title, #card-summary", "Église|No bridge can cut it off.")
	p.expectColour(nodeAt(1), 0, "ink")
}

func tables(p *tab) {
	p.expect("#rows td", "1|Église – =f|10.3|6|2|"+awkwardName+" – Église|2|1")
	p.click("#headings th:nth-child(3) button")
	p.click("#headings th:nth-child(3) button")
	p.expect("#rows td:nth-child(3)", "2|10.3")
	p.press(kb.Tab + kb.Tab + kb.ArrowDown)
	p.expect("#card-title", "Église – =f")
	p.expectDownload("new-links.csv",
		"source,target,cost\r\n\"</script><b>\"\"Tom\"\" & <!--\",b,2\r\nb,'=f,10.25\r\n")
}

func (p *tab) expectDownload(name, want string) {
	p.Helper()
	folder := p.TempDir()
	behaviour := browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder}
	if _, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, behaviour); err != nil {
		p.Fatal(err)
	}
	p.click("#download")
	var got []byte
	for ; len(got) == 0 && p.ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
		got, _ = os.ReadFile(filepath.Join(folder, name)) // fails until the download is done
	}
	if string(got) != "\uFEFF"+want {
		p.Errorf("downloaded %q, want %q after a byte order mark", got, want)
	}
}

func identity(p *tab) {
	const bf, awkwardCell = "R8: Église – =f", `"</script><b>""Tom"" & <!--"`
	p.expect("#rows bdi", bf+"|"+awkwardName+" – Église")
	p.expect("#show-worst", "P4: c – d")
	p.expectColour(spot("({x: page.content.network.x[1], y: page.content.network.box.top})"), 0, "new")
	p.expectDownload("new-links.csv", "source,target,cost,id,'=firm,metres,"+awkwardCell+"\r\n"+
		"b,'=f,10.25,R8,Delve & Söhne,1.50,\r\n"+awkwardCell+",b,2,,,,"+awkwardCell+"\r\n")

	p.press(search + "sohne")
	p.expect("#matches bdi, #matches small", bf+"|=firm: Delve & Söhne")
	p.press(kb.Enter)
	p.expect("#card-title, #card-attributes bdi", bf+"|=firm|Delve & Söhne|metres|1.50")
	p.click("#rows tr:nth-child(2)")
	p.expect("#card-attributes bdi", awkwardName+"|"+awkwardName)
	p.require(`!document.querySelector("b") && document.scripts.length === 2`)

	p.press(search + "p4" + kb.Enter)
	p.expect("#card-heading, #card-title, #card-related bdi", "Bridge|P4: c – d|"+bf)
	p.expectDownload("weak-points.csv", "source,target,impact,outcome,id\r\nc,d,3,protected,P4\r\n"+
		"d,e,2,protected,'=P5\r\ne,'=f,1,protected,\r\na,"+awkwardCell+",1,protected,"+awkwardCell+"\r\n")
	p.click("#card-close")
	p.press(search + "P1" + kb.Enter)
	p.expect("#card-heading, #card-title", "Existing link|P1: a – Église")
	p.expectColour(middleOf(0), 0, "ink")
}

func otherMedia(p *tab) {
	dark := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}}
	if _, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, dark); err != nil {
		p.Fatal(err)
	}
	p.require(`getComputedStyle(document.body).colorScheme === "dark"`)
	for _, scheme := range []string{"light", "dark"} {
		p.click("#theme")
		p.require(`getComputedStyle(document.body).colorScheme === "` + scheme + `"`)
		p.expectColour(nodeAt(3), 15, "map")
	}

	evaluate[bool](p, `addEventListener("beforeprint", () => {
		window.paper = page.map.front.getContext("2d").getImageData(0, 0, 1, 1).data.join();
	}) ?? true`)
	if _, err := chromedp.Run(p.ctx, chromedp.PrintToPDF()); err != nil {
		p.Fatal(err)
	}
	p.require(`paper === "255,255,255,255" && document.querySelectorAll("#printed tbody tr").length === 6`)
	p.expectColour(nodeAt(3), 15, "map")

	p.do(chromedp.EmulateViewport(340, 700))
	p.click("#show-worst")
	p.require("document.documentElement.scrollWidth <= 340")
}

func nodeFailures(p *tab) {
	p.expect("#rows td", "e|5|d|4|c|3|a|1")
	p.clickMap(nodeAt(2))
	p.expect("#card-heading, #card-summary", "Cut node|Its failure cuts off 3 nodes.")
	p.expectColour(nodeAt(0), 15, "shade")
	p.expectColour(nodeAt(3), 15, "map")
}

func twoFailures(p *tab) {
	p.expect("#rows td:nth-child(2)", "3|3|2|1|1") // the cut of two links among the bridges
	p.clickMap(middleOf(0))
	p.expect("#card-heading, #card-summary", "Cut of 2 links|If they fail together, they cut off 3 nodes. "+
		"They are the worst pair of 3 links, any two of which cut the network.")
	p.expectColour(nodeAt(0), 15, "shade")
}

// withIslands adds two islands to the village. One joins d to the ring, and the
// other hangs on e and =f, so it is no way round c-d.
func withIslands() Input {
	in := planned(0)
	net := in.Problem.Network
	net.Names, net.Labels = append(net.Names, "way", "spur"), nil
	net.Places = append(net.Places, bridgeless.Point{X: 4, Y: 2}, bridgeless.Point{X: 8, Y: 1})
	for _, ends := range [][2]string{{"spur", "e"}, {"spur", "=f"}, {"way", "d"}, {"way", "b"}} {
		in.Plan.Links = append(in.Plan.Links, bridgeless.PlannedLink{Source: ends[0], Target: ends[1]})
	}
	return in
}

func wayRoundByAnIsland(p *tab) {
	p.expect("#rows td:last-child", "joins|2|joins|5")
	p.clickMap(middleOf(linkCD))
	p.expect("#card-related bdi", "way – d|way – b")
	p.click("#card-related button")
	p.expect("#card-summary", "It costs 0, joins separate parts and protects 1 bridge.")
}

func thinned(chromium context.Context, t *testing.T) {
	problem, err := bridgeless.Generate("grid", bridgeless.GenerateOptions{Size: 4900})
	if err != nil {
		t.Fatal(err)
	}
	p := open(chromium, t, mustSubject(t, Input{Problem: problem}, 1800))
	p.expect("h1", "The network has 4,899 single points of failure")
	p.require(`/Thinned for drawing: .* the worst 150 of 4,899 weak points/.test(document.body.innerText)`)
	p.click("#next")
	p.expect("#position", "101–150 of 150")
	p.click("#show-worst")
	p.expect("#position", "1–100 of 150")
}
