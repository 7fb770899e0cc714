def errors = new File(basedir, 'build.log').readLines().findAll { it.startsWith('[ERROR] ' + basedir) }
assert errors.count { it.contains('rumble.toml:10: section 1 has a pole on the unit circle') } == 2
assert errors.any { it.contains('rumble.toml:3: ') && it.contains('needs order') }
assert !new File(basedir, 'target/generated-sources').exists()
