"""The automatic pilot of the demonstrations. He acts only by orders, and knows no gust before it comes."""
