// Command fbb runs FreightBidBench: see "fbb --help".
package main

import "freightbid/cmd/cli"

func main() { cli.Main() }
