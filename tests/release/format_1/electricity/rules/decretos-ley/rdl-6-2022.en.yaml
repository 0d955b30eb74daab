"La rebaja del 80 % de los peajes de los consumidores electrointensivos no está codificada.":
  "The 80 % cut in tolls for electro-intensive consumers is not encoded."
