def log = new File(basedir, 'build.log').text
assert log.count('smooth: PASS') == 1
assert log.count('smooth: up to date') == 1
assert log.contains('read as sos')
assert new File(basedir, 'target/classes/filters/Renamed.class').isFile()
assert new File(basedir, 'target/generated-sources/biquadc/filters').list() as List == ['Renamed.java']
