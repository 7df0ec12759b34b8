"""One module a page: each turns an address's parameters into HTML."""
