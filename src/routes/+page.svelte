<h1>Ringside</h1>
