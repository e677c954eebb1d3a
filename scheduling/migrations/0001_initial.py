import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='Candidate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('penalty', models.FloatField()),
                ('hard', models.JSONField(blank=True, default=list)),
                ('objectives', models.JSONField(default=dict)),
            ],
            options={
                'ordering': ['penalty', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='Period',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='first day')),
                ('end', models.DateField(verbose_name='last day')),
                ('requests_open', models.BooleanField(default=True, verbose_name='open for requests')),
                ('deadline', models.DateField(blank=True, null=True, verbose_name='last day for requests')),
                ('pins', models.JSONField(blank=True, default=list, editable=False)),
                ('baseline', models.JSONField(blank=True, editable=False, null=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
            ],
            options={
                'ordering': ['start'],
            },
        ),
        migrations.CreateModel(
            name='Roster',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField(default=1)),
                ('is_current', models.BooleanField(default=True)),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('snapshot', models.JSONField(help_text='The ward document that it was checked against.')),
                ('tallies', models.JSONField(blank=True, default=dict, help_text="What it adds to each nurse's history.")),
                ('reason', models.TextField(blank=True, help_text='Why it may break a hard rule.')),
                ('published_at', models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                'ordering': ['-version'],
            },
        ),
        migrations.CreateModel(
            name='Run',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Searching'), ('done', 'Finished'), ('stopped', 'Stopped'), ('failed', 'Failed')], default='queued', max_length=16)),
                ('snapshot', models.JSONField(help_text='The ward document that was searched.')),
                ('fingerprint', models.CharField(help_text="Of the period's document then.", max_length=64)),
                ('engine', models.CharField(default='auto', max_length=32)),
                ('seconds', models.FloatField(default=30)),
                ('seed', models.PositiveIntegerField(default=0)),
                ('objectives', models.JSONField(blank=True, default=list)),
                ('bound', models.FloatField(blank=True, null=True)),
                ('error', models.TextField(blank=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('finished_at', models.DateTimeField(blank=True, null=True)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Search',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveSmallIntegerField()),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Searching'), ('done', 'Finished'), ('stopped', 'Stopped'), ('failed', 'Failed')], default='queued', max_length=16)),
                ('heartbeat', models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                'verbose_name_plural': 'searches',
                'ordering': ['number'],
            },
        ),
        migrations.CreateModel(
            name='Draft',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('pins', models.JSONField(blank=True, default=list)),
                ('revision', models.PositiveIntegerField(default=0)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('candidate', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='drafts', to='scheduling.candidate')),
            ],
        ),
    ]
