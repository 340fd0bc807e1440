fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut counts = vec![0; 6];
    for byte in text.bytes().take_while(|&byte| byte != b'Z') {
        if byte >= b'A' {
            counts[usize::from(byte - b'A')] += 1;
        }
    }
    let mut forest = Vec::from_iter((0..6).map(|leaf| (counts[leaf], vec![leaf])));
    let mut codes = vec![String::new(); 6];
    while forest.len() > 1 {
        forest.sort();
        let pair = [forest.remove(0), forest.remove(0)];
        for (bit, (_, leaves)) in pair.iter().enumerate() {
            for &leaf in leaves {
                codes[leaf].insert(0, ['0', '1'][bit]);
            }
        }
        let [(left, first), (right, second)] = pair;
        forest.push((left + right, [first, second].concat()));
    }
    for &leaf in &forest[0].1 {
        println!("{} {}", char::from(b'A' + leaf as u8), counts[leaf]);
    }
    for (letter, code) in ('A'..='F').zip(codes) {
        println!("{letter} {code}");
    }
}
