"Excedente o déficit de las subastas de renovables": "Surplus or deficit of the renewables auctions"
"Esta redacción de OC omite CCV, al parecer por error: el artículo 23 lo seguía exigiendo y el RD 148/2021 lo repuso.": "This wording of OC omits CCV, seemingly by mistake: article 23 still required it and RD 148/2021 put it back."
